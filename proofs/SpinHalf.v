(* The differential star product and the Moyal equation, for any number of spins 1/2. *)
From SpinOracle Require Import Sums Multiplets Sphere OneSpin Postulates.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Section SpinHalf.
Context {C : numClosedFieldType}.
Variable pi : C.
Hypothesis pi_gt0 : 0 < pi.
Local Notation R := (radius pi).
Local Notation root := (sqrtC (2%:R * pi)).
Local Notation W := (W pi 2).
Implicit Types (w : monomial -> C) (e h : monomial).

(* A functional that sees only the unit sphere, as a value at a point and the integral do. *)
Definition spherical w := forall a b c : nat, w (a.+1, b.+1, c) = w (a, b, c) - w (a, b, c.+2).

Definition pointwise w e h := w (e.1.1 + h.1.1, e.1.2 + h.1.2, e.2 + h.2)%N.
Definition against (b : monomial -> monomial -> C) (D L : @polynomial C -> @polynomial C) e h :=
  value (D (basis e)) (fun e' => value (L (basis h)) (b e')).
Definition poisson b e h :=
  'i / R * (against b d_du Lplus e h + against b d_dv Lminus e h + against b d_dz Lz e h).
Definition prestar1 (b : monomial -> monomial -> C) e h := root * b e h + - 'i / 2%:R * poisson b e h.
Definition projected w e := value (project1 (basis e)) w.

Lemma poissonE w (a b c a' b' c' : nat) : poisson (pointwise w) (a, b, c) (a', b', c')
  = 'i / R * (2%:R * ((a%:R * b'%:R - b%:R * a'%:R) * w ((a + a').-1, (b + b').-1, (c + c').+1))
              + ((b%:R - a%:R) * c'%:R + c%:R * (a'%:R - b'%:R)) * w (a + a', b + b', (c + c').-1)%N).
Proof.
congr (_ * _); rewrite /against value_du value_dv value_dz !value_basis.
rewrite value_Lplus value_Lminus value_Lz !value_basis /pointwise /= !addnS.
rewrite (pred_right b' b (fun n => w (_, n, _))) (pred_right a' a (fun n => w (n, _, _))).
rewrite (pred_right c' c (fun n => w (_, _, n))) (pred_right c' c (fun n => w (_, _, n))).
rewrite [c%:R * _]mulrCA (pred_left c c' (fun n => w (_, _, n))).
by case: a b => [|a] [|b]; rewrite ?addSn ?add0n /=; ring.
Qed.

Lemma poisson_swap w e h : poisson (pointwise w) h e = - poisson (pointwise w) e h.
Proof.
case: e h => [[a b] c] [[a' b'] c']; rewrite !poissonE (addnC a') (addnC b') (addnC c').
by move: ('i / R) (w _) (w _) => *; ring.
Qed.

Lemma pointwise_swap w e h : pointwise w h e = pointwise w e h.
Proof. by rewrite /pointwise addnC (addnC h.1.2) (addnC h.2). Qed.

Lemma poisson_spherical w h : spherical w -> spherical (poisson (pointwise w) ^~ h).
Proof.
move=> sph a b c; case: h => [[a' b'] c']; rewrite !poissonE -mulrBr !addSn /=; congr (_ * _).
have first : (a%:R * b'%:R - b%:R * a'%:R) * w ((a + a').-1, (b + b').-1, (c + c').+1)
    = (a%:R * b'%:R - b%:R * a'%:R)
      * (w (a + a', b + b', (c + c').+1)%N + w ((a + a').-1, (b + b').-1, (c + c').+3)).
  case A: (a + a')%N => [|?]; first by have [-> ->] : a = 0%N /\ a' = 0%N; [lia | ring].
  case B: (b + b')%N => [|?]; first by have [-> ->] : b = 0%N /\ b' = 0%N; [lia | ring].
  by rewrite sph subrK.
rewrite first sph; case Z: (c + c')%N => [|?] /=; last by ring.
by have [-> ->] : c = 0%N /\ c' = 0%N; [lia | ring].
Qed.

Lemma prestar1_spherical w h : spherical w ->
  spherical (prestar1 (pointwise w) ^~ h) /\ spherical (prestar1 (pointwise w) h).
Proof.
move=> sph; split=> a b c; rewrite /prestar1 ?(poisson_swap w _ h) ?(pointwise_swap w _ h).
all: rewrite (poisson_spherical h sph); move: (poisson _ _ _) (poisson _ _ _) root (_ / _) => *.
all: by rewrite /pointwise /= !addSn sph; ring.
Qed.

Definition squared w e := value (Lsquared (basis e)) w.

Lemma Lsquared_parts f w :
  value (Lsquared f) w = value (Lminus (Lplus f)) w + (value (Lz (Lz f)) w + value (Lz f) w).
Proof. by rewrite -2!value_cat. Qed.

Lemma value_Lsquared f w : value (Lsquared f) w = value f (squared w).
Proof.
rewrite Lsquared_parts value_Lminus value_Lplus !value_Lz !valueD; apply: eq_value => e.
by rewrite /squared Lsquared_parts value_Lminus value_Lplus !value_Lz !value_basis.
Qed.

Lemma squaredE w (a b c : nat) : squared w (a, b, c)
  = (2%:R * c%:R * (a + b).+1%:R + 2%:R * b%:R + (a%:R - b%:R) * (a.+1%:R - b%:R)) * w (a, b, c)
    - 4%:R * a%:R * b%:R * w (a.-1, b.-1, c.+2) - c%:R * c.-1%:R * w (a.+1, b.+1, c.-2).
Proof.
rewrite /squared Lsquared_parts value_Lminus value_Lplus !value_Lz !value_basis.
by case: b c => [|b] [|[|c]] /=; ring.
Qed.

Lemma projectedE w e : projected w e = w e + squared w e / 12%:R - squared (squared w) e / 24%:R.
Proof.
rewrite /projected value_cat value_minus !value_scale !value_Lsquared !value_basis.
by rewrite addrA !(mulrC _^-1).
Qed.

Lemma squared_spherical w : spherical w -> spherical (squared w).
Proof.
have plus v : spherical v -> spherical (fun e => value (Lplus (basis e)) v).
  by move=> sph a b c; rewrite !value_Lplus !value_basis; case: b c => [|b] [|c] /=; rewrite !sph; ring.
have minus v : spherical v -> spherical (fun e => value (Lminus (basis e)) v).
  by move=> sph a b c; rewrite !value_Lminus !value_basis; case: a c => [|a] [|c] /=; rewrite !sph; ring.
have parts e : squared w e = value (Lplus (basis e)) (fun h => value (Lminus (basis h)) w)
    + (e.1.1%:R - e.1.2%:R) * (e.1.1%:R - e.1.2%:R + 1) * w e.
  rewrite /squared Lsquared_parts (through _ _ (F_linear (sphere_space pi_gt0))); congr (_ + _).
  by rewrite 3!value_Lz 2!value_basis; ring.
move=> sph a b c; rewrite 3!parts (plus _ (minus _ sph)) sph; cbn [fst snd].
by move: (value _ _) (value _ _) => *; ring.
Qed.

Lemma projected_spherical w : spherical w -> spherical (projected w).
Proof.
move=> sph a b c; have once := squared_spherical sph.
by rewrite !projectedE sph once (squared_spherical once); ring.
Qed.

Lemma root_neq0 : root != 0.
Proof. by rewrite sqrtC_eq0 gt_eqF // mulr_gt0 ?ltr0n. Qed.

Let pi_neq0 : pi != 0. Proof. by rewrite gt_eqF. Qed.
Ltac by_squares :=
  apply: eq_by_squares; rewrite ?(sqrtC_ge0, mulr_ge0, invr_ge0, ler0n, ltW pi_gt0) //;
  rewrite ?(exprMn, exprVn, sqrtCK); field.

Lemma radiusE : R = sqrtC 3%:R / (2%:R * root).
Proof.
apply: eq_by_squares; rewrite ?(sqrtC_ge0, mulr_ge0, invr_ge0, ler0n, ltW pi_gt0) //.
by rewrite expr_div_n exprMn !sqrtCK; field.
Qed.

Lemma W_half w :
  [/\ W w (0, 0)%N = w (0, 0, 0)%N / (2%:R * root) + R * w (0, 0, 1)%N,
      W w (1, 1)%N = w (0, 0, 0)%N / (2%:R * root) - R * w (0, 0, 1)%N,
      W w (0, 1)%N = R * w (1, 0, 0)%N & W w (1, 0)%N = R * w (0, 1, 0)%N].
Proof.
have l1 : ladder 2 1 = 1 :> C by apply: sqrtC1.
have l2 : ladder 2 2 = 0 :> C by apply: ladder_out.
have up w' : W w' (0, 1)%N = R * w' (1, 0, 0)%N.
  have top v : value (product1 2 (Iplus 2) (identity1 2)) v = v (0, 1)%N :> C.
    by rewrite plus_left !value_cons value_nil /= ladder0 l1; ring.
  have := @W_T _ pi 2 (1, 0)%N w' isT.
  rewrite (V_lowered (matrix_space 2)) (V_lowered (sphere_space pi_gt0)) ![iter _ _ _]/= ![steps _ _]/=.
  have u v : value (by_u (basis (0, 0, 0)%N)) v = v (1, 0, 0)%N :> C by rewrite value_by_u value_basis.
  rewrite matrix_dotE 3!top sphere_dotE value_conjugated 3!u conjCK.
  rewrite /overlap /inside /monomial_integral /= !mul1r conjC1 sqrtC1 !divr1 expr1 !mulN1r mulNr.
  move=> /oppr_inj->; congr (_ * _); rewrite [X in sqrtC X](_ : _ = 8%:R * pi / 3%:R); last by field.
  by rewrite /radius; by_squares.
have down w' : W w' (1, 0)%N = R * w' (0, 1, 0)%N.
  rewrite (W_real pi_gt0 2 w' (0, 1)%N) up rmorphM /= conjCK geC0_conj //.
  by rewrite ?(sqrtC_ge0, mulr_ge0, invr_ge0, ler0n, ltW pi_gt0).
have := generates_minus pi_gt0 2 (basis (0, 1)%N) w.
rewrite value_minus minus_left minus_right !value_basis up value_Lminus value_basis /= l1 !mul1r.
move=> /(canRL (subrK _)) diagonal; have := W_identity pi_gt0 2 w.
have -> : sqrtC (2%:R / (4%:R * pi)) = root^-1 by by_squares.
rewrite !value_cons value_nil /= diagonal => /(congr1 (fun x => x / 2%:R)) unit.
have top : W w (0, 0)%N = w (0, 0, 0)%N / (2%:R * root) + R * w (0, 0, 1)%N.
  move: (W w _) root root_neq0 unit => x s s0 unit.
  by rewrite invfM mulrA mulrAC (mulrC _ s^-1) -unit; field.
by split=> //; rewrite top; ring.
Qed.

Lemma projected_low w : spherical w ->
  (projected w (0, 0, 0)%N = w (0, 0, 0)%N) * (projected w (0, 0, 1)%N = w (0, 0, 1)%N)
  * (projected w (1, 0, 0)%N = w (1, 0, 0)%N) * (projected w (0, 1, 0)%N = w (0, 1, 0)%N)
  * (projected w (2, 0, 0)%N = 0) * (projected w (0, 2, 0)%N = 0)
  * (projected w (1, 0, 1)%N = 0) * (projected w (0, 1, 1)%N = 0)
  * (projected w (0, 0, 2)%N = w (0, 0, 0)%N / 3%:R)
  * (projected w (1, 1, 0)%N = 2%:R * w (0, 0, 0)%N / 3%:R).
Proof.
move=> sph; have once := squared_spherical sph.
by do !split; rewrite projectedE [squared (squared _) _]squaredE /= ?(mulr0, mul0r, subr0) ?once;
  rewrite !squaredE /= ?sph; field.
Qed.

Lemma prestar_low w : spherical w ->
  let P := prestar1 (pointwise (projected w)) in
  let one := (0, 0, 0)%N in let u := (1, 0, 0)%N in let v := (0, 1, 0)%N in let z := (0, 0, 1)%N in
  (P one one = root * w one) * (P one u = root * w u) * (P one v = root * w v) * (P one z = root * w z)
  * (P u one = root * w u) * (P v one = root * w v) * (P z one = root * w z)
  * (P u u = 0) * (P v v = 0) * (P z z = root * w one / 3%:R)
  * (P u v = 2%:R * root * w one / 3%:R + w z / R) * (P v u = 2%:R * root * w one / 3%:R - w z / R)
  * (P z u = w u / R / 2%:R) * (P u z = - w u / R / 2%:R)
  * (P z v = - w v / R / 2%:R) * (P v z = w v / R / 2%:R).
Proof.
have real z : - 'i / 2%:R * ('i / R * z) = z * R^-1 / 2%:R.
  by move: (R^-1) ('i) (@sqrCi C) => r i i2; field: i2.
move=> /projected_low; move: (projected w) => p low; cbv zeta.
do ![apply: pair]; rewrite /prestar1 poissonE real /pointwise; move: root (R^-1) => a r.
all: by cbv [fst snd addn addn_rec Nat.add Nat.pred]; rewrite !low; field.
Qed.

(* One spin: the sixteen products of |r><c| with |r'><c'|. *)
Lemma star_one_spin w x y : spherical w ->
  W (fun e => W (prestar1 (pointwise (projected w)) e) y) x = value (ketbra_product 2 x y) (W w).
Proof.
move=> sph; case: (boolP (x \in box 2)) => [xb|out]; last first.
  by rewrite W_visible // product_visible ?out //; apply: W_visible.
case: (boolP (y \in box 2)) => [yb|out]; last first.
  rewrite product_visible ?out ?orbT //; last exact: W_visible.
  by do 2![apply: value0 => ?]; rewrite W_visible.
have W00 v := let: And4 e _ _ _ := W_half v in e; have W11 v := let: And4 _ e _ _ := W_half v in e.
have W01 v := let: And4 _ _ e _ := W_half v in e; have W10 v := let: And4 _ _ _ e := W_half v in e.
have s0 : sqrtC 3%:R != 0 :> C by rewrite sqrtC_eq0 pnatr_eq0.
move: (prestar1 _) (prestar_low sph) xb yb => P low; rewrite !inE => /or4P[]/eqP-> /or4P[]/eqP->.
all: rewrite /ketbra_product /= ?value_basis ?value_nil.
all: rewrite ?[LHS](W00, W11, W01, W10) !(W00, W11, W01, W10) !low radiusE.
all: move: (sqrtC 3%:R) root s0 (@sqrtCK C 3%:R) root_neq0 => s a s0 s2 a0.
all: by field: s2; rewrite ?s0 ?a0.
Qed.

(** Any number of spins. *)

Variable N : nat.
Let d (_ : nat) := 2%N.
Local Notation wigner := (wigner pi N d).
Local Notation "f @ w" := (value f (each N (0, 0, 0)%N w)) (at level 30).
Local Notation form3 := (@form C N monomial (0, 0, 0)%N).
Implicit Types (A B H : @operator C) (f g : @function C).

(* Equal as functions on the spheres, in every value and every integral. *)
Definition agree f g := forall w : nat -> monomial -> C, (forall k, spherical (w k)) -> f @ w = g @ w.

Lemma agree_at_points f g : agree f g -> forall u v z : nat -> C,
  (forall k, u k * v k + z k ^+ 2 = 1) -> at_point N f u v z = at_point N g u v z.
Proof.
move=> fg u v z sphere; apply: fg => k a b c /=; rewrite !exprS.
move: (_ ^+ a) (_ ^+ b) (_ ^+ c) (canRL (addrK _) (sphere k)) => x y t e.
by transitivity (u k * v k * (x * y * t)); last rewrite e; ring.
Qed.

Local Notation binary := (@function C -> @function C -> @function C).
Definition represents (B : binary) (w : nat -> monomial -> C) beta :=
  forall f g, B f g @ w = form3 beta f g.

Lemma form_at k beta gamma f g : (k < N)%N -> (forall n, n != k -> beta n =2 gamma n) ->
  form3 beta f g = value f (fun es => value g (fun hs =>
    beta k (nth (0, 0, 0)%N es k) (nth (0, 0, 0)%N hs k)
    * \prod_(n <- sites N | n != k) gamma n (nth (0, 0, 0)%N es n) (nth (0, 0, 0)%N hs n))).
Proof. by move=> kN same; do 2![apply: eq_value => ?]; apply: one_site => // n /same. Qed.

Lemma bracket_represents k (B : binary) (w : nat -> monomial -> C) beta :
  (k < N)%N -> represents B w beta ->
  represents (bracket pi N k B) w (fun n => if n == k then poisson (beta n) else beta n).
Proof.
move=> kN rep f g; rewrite value_scale value_total !big_cons big_nil addr0 !rep !form_factorwise.
rewrite !(@form_at k _ beta) //; try by move=> n /negPf-> e h; rewrite ?value_basis.
rewrite !valueD valueZ; apply: eq_value => es; rewrite !valueD valueZ; apply: eq_value => hs.
by rewrite eqxx -!mulrDl mulrA addrA.
Qed.

Lemma fold_represents step F S (w : nat -> monomial -> C) : subseq S (sites N) ->
  (forall k (B : binary) beta, (k < N)%N -> represents B w beta ->
     represents (step k B) w (fun n => if n == k then F (beta n) else beta n)) ->
  represents (foldr step (times N) S) w (fun n => if n \in S then F (pointwise (w n)) else pointwise (w n)).
Proof.
move=> sub next; move: (subseq_uniq sub (iota_uniq _ _)) (mem_subseq sub).
elim: S {sub} => [_ _ f g|k S IH /andP[/negPf kS uS] sub f g].
  by rewrite value_factorwise2; apply: eq_form => k e h _; rewrite value_basis.
rewrite /= (next _ _ _ _ (IH uS _)) => [||n nS]; rewrite -?mem_sites ?sub ?inE ?eqxx ?nS ?orbT //.
by apply: eq_form => n e h _; rewrite inE; case: eqP => [->|]; rewrite ?kS.
Qed.

Lemma value_brackets S (w : nat -> monomial -> C) : subseq S (sites N) ->
  represents (brackets pi N S) w (fun n => if n \in S then poisson (pointwise (w n)) else pointwise (w n)).
Proof. by move=> sub; apply: fold_represents => // k B beta; apply: bracket_represents. Qed.

Lemma value_project f (w : nat -> monomial -> C) : project N f @ w = f @ (fun k => projected (w k)).
Proof. exact: value_factorwise. Qed.

Lemma value_prestar (w : nat -> monomial -> C) :
  represents (prestar pi N) w (fun n => prestar1 (pointwise (w n))).
Proof.
move=> f g; rewrite (@fold_represents _ prestar1) //.
  by apply: eq_form => n e h; rewrite -mem_sites => ->.
move=> k B beta kN rep {}f {}g; rewrite value_cat 2!value_scale rep (bracket_represents kN rep).
rewrite !(@form_at k _ beta) //; try by move=> n /negPf->.
rewrite !valueZ valueD; apply: eq_value => es; rewrite !valueZ valueD; apply: eq_value => hs.
by rewrite eqxx [RHS]mulrDl -!(mulrA root) -!(mulrA (- 'i / _)).
Qed.

Lemma star_wigner A B : agree (star pi N (wigner A) (wigner B)) (wigner (product N d A B)).
Proof.
move=> w sph; rewrite value_project value_prestar form_wigner value_wigner value_factorwise2.
by apply: eq_form => k x y _; apply: star_one_spin.
Qed.

Lemma star_agree f f' g g' : agree f f' -> agree g g' -> agree (star pi N f g) (star pi N f' g').
Proof.
move=> ff gg w sph; rewrite !value_project !value_prestar.
have both k h := prestar1_spherical h (projected_spherical (sph k)).
transitivity (form3 (fun n => prestar1 (pointwise (projected (w n)))) f g').
  by apply: eq_value => es; apply: gg => k; case: (both k (nth (0, 0, 0)%N es k)).
rewrite form_swap [RHS]form_swap.
by apply: eq_value => hs; apply: ff => k; case: (both k (nth (0, 0, 0)%N hs k)).
Qed.

Lemma product_associative A B H (v : nat -> ketbra -> C) :
  value (product N d (product N d A B) H) (each N (0, 0)%N v)
  = value (product N d A (product N d B H)) (each N (0, 0)%N v).
Proof.
rewrite 2!value_factorwise2 form_swap /form.
under eq_value do rewrite value_factorwise2; under [RHS]eq_value do rewrite value_factorwise2.
rewrite value_swap; apply: eq_value => xs; rewrite value_swap; apply: eq_value => ys.
apply: eq_value => zs; apply: eq_bigr => k _.
by rewrite !value_ketbra_product /=; move: (_ == _)%:R (_ == _)%:R => *; ring.
Qed.

Lemma star_associative A B H :
  agree (star pi N (star pi N (wigner A) (wigner B)) (wigner H))
        (star pi N (wigner A) (star pi N (wigner B) (wigner H))).
Proof.
move=> w sph; rewrite (star_agree (star_wigner A B) (fun _ _ => erefl)) //.
rewrite (star_agree (fun _ _ => erefl) (star_wigner B H)) // !star_wigner //.
by rewrite !value_wigner product_associative.
Qed.

Lemma area_spherical : spherical (monomial_integral pi).
Proof. by move=> a b c; rewrite /monomial_integral /= eqSS; case: ifP; rewrite ?subr0 // mulrBr. Qed.

Lemma star_trace A B :
  root^-1 ^+ N * integral pi N (star pi N (wigner A) (wigner B)) = trace N d (product N d A B).
Proof.
rewrite /integral (star_wigner A B (fun=> area_spherical)) -(wigner_trace pi_gt0); congr (_ * _).
rewrite /d big_const_seq count_predT size_iota iter_mulr_1; congr (_ ^+ _).
by by_squares.
Qed.

Lemma star_cyclic A B :
  integral pi N (star pi N (wigner A) (wigner B)) = integral pi N (star pi N (wigner B) (wigner A)).
Proof.
apply: (@mulfI _ (root^-1 ^+ N)); first by rewrite expf_neq0 ?invr_eq0 ?root_neq0.
rewrite !star_trace -!(wigner_product_trace pi_gt0) /integral !value_factorwise2 form_swap.
by apply: eq_form => k e h _; rewrite !value_basis; apply: pointwise_swap.
Qed.

Lemma subsets_subseq s S : S \in subsets s -> subseq S s.
Proof.
elim: s S => [|k s IH] S; first by rewrite inE.
rewrite mem_cat => /orP[/IH sub|/mapP[S' /IH sub ->]]; last by rewrite /= eqxx.
exact: subseq_trans sub (subseq_cons _ _).
Qed.

Lemma expand_subsets (a c : C) (F G : nat -> C) s : uniq s ->
  \prod_(n <- s) (a * F n + c * G n)
  = \sum_(S <- subsets s) a ^+ (size s - size S) * c ^+ size S * \prod_(n <- s) (if n \in S then G n else F n).
Proof.
elim: s => [_|k s IH /andP[ks /IH e]]; first by rewrite big_seq1 !big_nil !mulr1.
rewrite big_cons e mulrDl !mulr_sumr big_cat big_map; congr (_ + _).
  apply: eq_big_seq => S /subsets_subseq sub; rewrite big_cons /= subSn ?size_subseq // exprS.
  rewrite (contraNF (@mem_subseq _ _ _ sub k) ks).
  by move: (_ ^+ _) (_ ^+ _) (\prod_(_ <- _) _) => *; ring.
apply: eq_bigr => S _; rewrite big_cons /= subSS exprS mem_head.
rewrite [in RHS](eq_big_seq (fun n => if n \in S then G n else F n)) => [|n ns].
  by move: (_ ^+ _) (_ ^+ _) (\prod_(_ <- _) _) => *; ring.
by rewrite inE; case: eqP ns ks => // -> ->.
Qed.

Lemma value_odd_brackets f g (w : nat -> monomial -> C) : odd_brackets pi N f g @ w
  = 2%:R * \sum_(S <- subsets (sites N) | odd (size S))
      root ^+ (N - size S) * (- 'i / 2%:R) ^+ size S * (brackets pi N S f g @ (fun k => projected (w k))).
Proof.
rewrite value_scale value_project value_total big_map big_filter; congr (_ * _).
by apply: eq_bigr => S _; rewrite value_scale.
Qed.

(* Swapping the two sides negates each bracket, so even subsets cancel and odd ones double. *)
Lemma star_commutator f g (w : nat -> monomial -> C) :
  star pi N f g @ w - star pi N g f @ w = odd_brackets pi N f g @ w.
Proof.
rewrite value_odd_brackets !value_project !value_prestar [X in _ - X]form_swap mulr_sumr big_mkcond.
under eq_big_seq => S /subsets_subseq sub.
  rewrite value_brackets // mulrA -[X in if _ then _ else X](mul0r (form3 (fun n =>
    if n \in S then poisson (pointwise (projected (w n))) else pointwise (projected (w n))) f g)).
  rewrite -(fun_if ( *%R ^~ _)) valueZ; over.
rewrite value_sum valueN valueD; apply: eq_value => es.
under eq_bigr do rewrite valueZ.
rewrite value_sum valueN valueD; apply: eq_value => hs; rewrite /each /prestar1.
under [X in _ - X]eq_bigr do rewrite pointwise_swap poisson_swap mulrN -mulNr.
rewrite !expand_subsets ?iota_uniq // size_iota -sumrB; apply: eq_bigr => S _.
rewrite -mulrBl; congr (_ * _); last by apply: eq_bigr => n _; case: ifP.
rewrite (exprNn (_ / _)) -signr_odd; move: (root ^+ _) ((_ / _) ^+ _) => x y.
by case: odd; rewrite ?expr1 ?expr0; ring.
Qed.

Lemma moyal A B : agree (wigner (commutator N d A B)) (odd_brackets pi N (wigner A) (wigner B)).
Proof. by move=> w sph; rewrite -star_commutator !star_wigner // !value_wigner value_minus. Qed.

(* Of three spins or more, one holds the identity, whose Wigner function has no derivative. *)
Lemma no_long_brackets S terms g (w : nat -> monomial -> C) : subseq S (sites N) -> (2 < size S)%N ->
  brackets pi N S (wigner (total [seq on_two_spins N d t | t <- terms])) g @ w = 0.
Proof.
move=> sub long; rewrite value_brackets // form_swap; apply: value0 => hs.
rewrite value_wigner value_total big_map; apply: big1 => t _; rewrite value_tensor.
have /allPn[n nS] : ~~ all (mem [:: t.1.1; t.2.1]) S.
  by apply: contraTN long => /allP/(uniq_leq_size (subseq_uniq sub (iota_uniq _ _))); rewrite -leqNgt.
rewrite !inE negb_or => /andP[/negPf n1 /negPf n2].
rewrite (bigD1_seq n) ?iota_uniq ?(mem_subseq sub) // n1 n2 nS (W_identity pi_gt0).
by case: (nth _ hs n) => [[a b] c]; rewrite poissonE /= !(subrr, mul0r, mulr0, addr0).
Qed.

Lemma singletons s (F : seq nat -> C) :
  \sum_(S <- subsets s | size S == 1%N) F S = \sum_(k <- s) F [:: k].
Proof.
have empty (G : seq nat -> C) s' : \sum_(S <- subsets s' | size S == 0%N) G S = G [::].
  elim: s' => [|k s' IH]; first by rewrite big_cons big_nil addr0.
  by rewrite big_cat big_map IH big_pred0 //= addr0.
elim: s => [|k s IH]; first by rewrite big_cons !big_nil.
by rewrite big_cat big_map IH big_cons addrC (empty (fun S => F (k :: S))).
Qed.

Lemma natural terms B (H := total [seq on_two_spins N d t | t <- terms]) :
  agree (wigner (commutator N d H B)) (single_brackets pi N (wigner H) (wigner B)).
Proof.
move=> w sph; rewrite moyal // value_odd_brackets [RHS]value_scale value_project value_total big_map.
rewrite -(singletons _ (fun S => brackets pi N S _ _ @ _)) !mulr_sumr big_mkcond [RHS]big_mkcond.
apply: eq_big_seq => S /subsets_subseq sub.
case: (ltnP 2 (size S)) => [long|]; first by rewrite no_long_brackets // !mulr0 !if_same.
by case: (size S) => [|[|[|]]] //= _; move: (_ @ _) (root ^+ _) ('i) => x y i; field.
Qed.

End SpinHalf.
