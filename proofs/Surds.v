(* Exact arithmetic with square roots, which the kernel can run, and a check of the engine's tables
   that is built on it. The tables are untrusted data: all that is used of them is that they pass. *)
From Coq Require Import ZArith.
From mathcomp Require Import ssrZ.
From SpinOracle Require Import Sums Multiplets Sphere OneSpin Postulates SpinHalf.
Set Implicit Arguments.
Unset Strict Implicit.

(* Surd n d s is (n / d) sqrt s. *)
Record surd := Surd { numerator : Z; denominator : positive; radicand : positive }.
Definition surds (X : eqType) := seq (surd * X).

Definition whole (n : Z) := Surd n 1 1.
Definition count (n : nat) := whole (Z.of_nat n).
Definition mul x y :=
  let: (g, (s, t)) := Pos.ggcd (radicand x) (radicand y) in
  Surd (Z.mul (Z.mul (numerator x) (numerator y)) (Zpos g))
       (Pos.mul (denominator x) (denominator y)) (Pos.mul s t).
Definition inverse x :=
  Surd (Z.mul (Z.sgn (numerator x)) (Zpos (denominator x)))
       (Pos.mul (Z.to_pos (Z.abs (numerator x))) (radicand x)) (radicand x).
Definition without_squares n :=
  foldr (fun k p => if k * k %| p.2 then (p.1 * k, p.2 %/ (k * k)) else p) (1, n) (iota 2 n).
Definition root n :=
  let: (c, s) := without_squares n in if s is s'.+1 then Surd (Z.of_nat c) 1 (Pos.of_succ_nat s') else whole 0.
Definition sign j := iter j (mul (whole (-1))) (whole 1).

Section Lists.
Variable X : eqType.
Definition scaled c (p : surds X) : surds X := [seq (mul c t.1, t.2) | t <- p].
Definition expanded (Y : eqType) (f : X -> surds Y) (p : surds X) : surds Y :=
  [seq (mul t.1 s.1, s.2) | t <- p, s <- f t.2].
Definition difference p q := p ++ scaled (whole (-1)) q.
Fixpoint insert (t : surd * X) (p : surds X) : surds X :=
  if p is s :: rest then
    let: Surd n d r := t.1 in let: Surd n' d' r' := s.1 in
    if Pos.eqb r r' && (t.2 == s.2)
    then (Surd (Z.add (Z.mul n (Zpos d')) (Z.mul n' (Zpos d))) (Pos.mul d d') r, s.2) :: rest
    else s :: insert t rest
  else [:: t].
Definition equal p q := all (fun t => Z.eqb (numerator t.1) 0) (foldr insert [::] (difference p q)).
Definition coefficient x (p : surds X) := head (whole 0) [seq t.1 | t <- p & t.2 == x].
End Lists.

Definition is_positive x := Z.ltb 0 (numerator x).
Definition is_one (p : surds unit_eqType) := equal p [:: (whole 1, tt)].

Definition multiplied d (A B : surds ketbra) : surds ketbra :=
  expanded (fun x : ketbra => [seq (t.1, (x.1, t.2.2)) | t : surd * ketbra <- B & (x.2 == t.2.1) && (x.2 < d)]) A.
Definition squared_norm d (A : surds ketbra) : surds unit_eqType :=
  expanded (fun y : ketbra => [seq (t.1, tt) | t : surd * ketbra <- A & (t.2 == y) && ((t.2.1 < d) && (t.2.2 < d))]) A.
Definition raising d : surds ketbra := [seq (root (r * (d - r)), (r.-1, r)) | r <- iota 0 d].
Definition lowering d : surds ketbra := [seq (root (r * (d - r)), (r, r.-1)) | r <- iota 0 d].

Definition check_tensors d (T : label -> surds ketbra) j :=
  let top := scaled (sign j) (iter j (multiplied d (raising d)) [seq (whole 1, (r, r)) | r <- iota 0 d]) in
  let c := mul (coefficient (0, j) (T (j, 0))) (inverse (coefficient (0, j) top)) in
  [&& is_positive c, equal (T (j, 0)) (scaled c top), is_one (squared_norm d (T (j, 0))) &
      all (fun k => equal (scaled (root (k.+1 * (j.*2.+1 - k.+1))) (T (j, k.+1)))
             (difference (multiplied d (lowering d) (T (j, k))) (multiplied d (T (j, k)) (lowering d))))
          (iota 0 j.*2)].

Definition check_products d (T : label -> surds ketbra) (K : label -> label -> surds label) :=
  let ls := labels d in
  all (fun a => all (fun b =>
    all (fun t => t.2 \in ls) (K a b) && equal (expanded T (K a b)) (multiplied d (T a) (T b))) ls) ls.

Fixpoint reduced a b c : surds monomial :=
  match a, b with
  | a'.+1, b'.+1 => difference (reduced a' b' c) (reduced a' b' c.+2)
  | _, _ => [:: (whole 1, (a, b, c))]
  end.
Definition lowered (e : monomial) : surds monomial :=
  let: (a, b, c) := e in
  difference [:: (count c, (a, b.+1, c.-1))] [:: (mul (count 2) (count a), (a.-1, b, c.+1))].
Fixpoint half_moment a c : surds unit_eqType :=
  if a is a'.+1 then difference (half_moment a' c) (half_moment a' c.+2)
  else if odd c then [::] else [:: (Surd 1 (Pos.of_succ_nat c) 1, tt)].

(* Y holds sqrt(4 pi) times each harmonic. *)
Definition check_harmonics (Y : label -> surds monomial) j :=
  let c := mul (sign j) (coefficient (j, 0, 0) (Y (j, 0))) in
  [&& is_positive c, equal (Y (j, 0)) [:: (mul (sign j) c, (j, 0, 0))],
      is_one (scaled (mul c c) (half_moment j 0)) &
      all (fun k => equal (scaled (root (k.+1 * (j.*2.+1 - k.+1))) (Y (j, k.+1)))
             (expanded (fun e : monomial => reduced e.1.1 e.1.2 e.2) (expanded lowered (Y (j, k)))))
          (iota 0 j.*2)].

Local Open Scope ring_scope.

Section Soundness.
Context {C : numClosedFieldType}.
Implicit Type X : eqType.

Definition integer (n : Z) : C := (int_of_Z n)%:~R.
Definition number x : C :=
  integer (numerator x) / integer (Zpos (denominator x)) * sqrtC (integer (Zpos (radicand x))).
Definition numbers X (p : surds X) : @sum C X := [seq (number t.1, t.2) | t <- p].

Lemma integerD m n : integer (Z.add m n) = integer m + integer n.
Proof. by rewrite /integer -rmorphD; congr _%:~R; lia. Qed.

Lemma integerM m n : integer (Z.mul m n) = integer m * integer n.
Proof. by rewrite /integer -!rmorphM. Qed.

Lemma integer_nat n : integer (Z.of_nat n) = n%:R.
Proof. by rewrite /integer (_ : int_of_Z _ = n) //; lia. Qed.

Lemma integer_gt0 p : 0 < integer (Zpos p).
Proof. by rewrite ltr0z; lia. Qed.

Lemma number_whole n : number (whole n) = integer n.
Proof. by rewrite /number /= [integer 1]/integer sqrtC1 divr1 mulr1. Qed.

Lemma number_mul x y : number (mul x y) = number x * number y.
Proof.
case: x y => n d r [n' d' r']; rewrite /mul /=; have := Pos.ggcd_correct_divisors r r'.
case: Pos.ggcd => g [s t] [-> ->]; rewrite /number /= !Pos2Z.inj_mul !integerM invfM.
rewrite !sqrtCM ?nnegrE ?(ltW (integer_gt0 _)) // -{1}[integer (Zpos g)]sqrtCK.
by move: (sqrtC _) (sqrtC _) (sqrtC _) (_^-1) (_^-1) => *; ring.
Qed.

Lemma number_root n : number (root n) = sqrtC n%:R.
Proof.
have : let p := without_squares n in (p.1 * p.1 * p.2 = n)%N.
  rewrite /without_squares; elim: (iota 2 n) => [|k ks] /=; first by rewrite !mul1n.
  case: (foldr _ _ _) => c s /=; case: ifP => //= /divnK e <-.
  by rewrite -[in RHS]e; move: (_ %/ _)%N => q; lia.
rewrite /root; case: without_squares => c [|s] /= <-; first by rewrite number_whole muln0 sqrtC0.
rewrite /number /= divr1 -[Zpos _]/(Z.of_nat s.+1) !integer_nat !natrM sqrtCM ?nnegrE ?mulr_ge0 ?ler0n //.
by rewrite -expr2 sqrCK ?ler0n.
Qed.

Lemma number_sign j : number (sign j) = (- 1) ^+ j.
Proof. by elim: j => [|j IH]; rewrite /= ?number_mul number_whole ?IH ?exprS. Qed.

Lemma number_real x : (number x)^* = number x.
Proof.
rewrite rmorphM fmorph_div /= !rmorph_int geC0_conj // sqrtC_ge0.
exact/ltW/integer_gt0.
Qed.

Lemma number_gt0 x : is_positive x -> 0 < number x.
Proof.
by case: x => -[|n|n] d r // _; rewrite ?(mulr_gt0, invr_gt0, sqrtC_gt0, integer_gt0).
Qed.

Lemma value_numbers X (p : surds X) w : value (numbers p) w = \sum_(t <- p) number t.1 * w t.2.
Proof. exact: value_map. Qed.

Lemma value_single X c (x : X) w : value (numbers [:: (c, x)]) w = number c * w x :> C.
Proof. by rewrite value_numbers big_seq1. Qed.

Lemma value_scaled X c (p : surds X) w : value (numbers (scaled c p)) w = number c * value (numbers p) w.
Proof.
by rewrite !value_numbers big_map mulr_sumr; apply: eq_bigr => t _; rewrite number_mul -mulrA.
Qed.

Lemma value_expanded X X' (f : X -> surds X') p w :
  value (numbers (expanded f p)) w = value (numbers p) (fun x => value (numbers (f x)) w).
Proof.
rewrite !value_numbers big_allpairs_dep; apply: eq_bigr => t _.
by rewrite -value_scaled value_numbers big_map.
Qed.

Lemma value_difference X (p q : surds X) w :
  value (numbers (difference p q)) w = value (numbers p) w - value (numbers q) w.
Proof. by rewrite [numbers _]map_cat value_cat value_scaled number_whole mulN1r. Qed.

Lemma equalP X (p q : surds X) : equal p q -> forall w, value (numbers p) w = value (numbers q) w.
Proof.
move=> zero w; apply/subr0_eq; rewrite -value_difference.
have added t (l : surds X) : value (numbers (insert t l)) w = number t.1 * w t.2 + value (numbers l) w.
  case: t => [[n d r] x]; elim: l => [|[[n' d' r'] y] l IH] /=; first by rewrite value_cons.
  case: andP => [[/Pos.eqb_eq<- /eqP<-]|_] /=; rewrite !value_cons ?IH; last exact: addrCA.
  rewrite addrA -mulrDl; congr (_ * _ + _); rewrite /number /= -mulrDl; congr (_ * _).
  by rewrite Pos2Z.inj_mul integerD !integerM addf_div // gt_eqF ?integer_gt0.
transitivity (value (numbers (foldr (@insert X) [::] (difference p q))) w).
  by elim: (difference p q) => //= t l IH; rewrite added value_cons IH.
move: zero; rewrite /equal; elim: (foldr _ _ _) => [_|t l IH /andP[/Z.eqb_eq t0 /IH l0]] /=.
  exact: value_nil.
by rewrite value_cons l0 /number t0 /= !mul0r addr0.
Qed.

Lemma is_oneP p : is_one p -> value (numbers p) (fun=> 1) = 1.
Proof. by move=> /equalP->; rewrite value_single number_whole mulr1. Qed.

Lemma value_multiplied d A B w :
  value (numbers (multiplied d A B)) w = value (product1 d (numbers A) (numbers B)) w.
Proof.
rewrite value_expanded value_extend2; apply: eq_value => x.
rewrite !value_numbers big_map big_filter big_mkcond; apply: eq_bigr => t _.
by rewrite /ketbra_product; case: ifP; rewrite ?value_basis // value_nil mulr0.
Qed.

Lemma value_squared_norm d A :
  value (numbers (squared_norm d A)) (fun=> 1) = matrix_dot d (numbers A) (numbers A).
Proof.
rewrite value_expanded matrix_dotE; apply: eq_value => y.
rewrite !value_numbers big_map big_filter big_mkcond rmorph_sum; apply: eq_bigr => t _.
rewrite /overlap /inside -!natrM !mulnb rmorphM /= conjC_nat number_real.
by case: ifP; rewrite ?mulr0.
Qed.

Lemma eq_product1 d (A A' B B' : @matrix C) : value A =1 value A' -> value B =1 value B' ->
  value (product1 d A B) =1 value (product1 d A' B').
Proof. by move=> a b w; rewrite !value_extend2 a; apply: eq_value => x. Qed.

Lemma numbers_lowering d : numbers (lowering d) = Iminus d.
Proof. by rewrite /numbers -map_comp; apply: eq_map => r; rewrite /= number_root. Qed.

Lemma numbers_raising d : numbers (raising d) = Iplus d.
Proof. by rewrite /numbers -map_comp; apply: eq_map => r; rewrite /= number_root. Qed.

Lemma inverse_root (c n : C) : 0 < c -> c * c * n = 1 -> (sqrtC n)^-1 = c.
Proof.
move=> c0 /(canRL (mulKf (mulf_neq0 (lt0r_neq0 c0) (lt0r_neq0 c0))))->.
by rewrite mulr1 -expr2 -exprVn sqrCK ?invrK // invr_ge0 ltW.
Qed.

Lemma ladder_neq0 j k : (k < j.*2)%N -> ladder j.*2.+1 k.+1 != 0 :> C.
Proof. by rewrite ladder_eq0; lia. Qed.

Lemma check_tensorsP d table j k : check_tensors d table j -> (k <= j.*2)%N ->
  value (numbers (table (j, k))) =1 value (T d (j, k)).
Proof.
have space := @matrix_space C d; rewrite /check_tensors; move: (mul _ _) => c.
move=> /and4P[/number_gt0 c0 /equalP top /is_oneP unit /allP steps].
elim: k => [_|k IH kj] w; last first.
  have /equalP/(_ w) := steps k (etrans (mem_iota 0 j.*2 k) kj).
  rewrite value_scaled number_root V_step => /(canRL (mulKf (ladder_neq0 kj)))->.
  rewrite value_difference !value_multiplied numbers_lowering value_minus.
  by congr (_ * (_ - _)); apply: eq_product1 => //; apply/IH/ltnW.
have {}top v : value (numbers (table (j, 0%N))) v
    = number c * (- 1) ^+ j * value (iter j (product1 d (Iplus d)) (identity1 d)) v.
  rewrite top !value_scaled number_sign mulrA; congr (_ * _).
  elim: (j) v => [|n IH] v /=; last by rewrite value_multiplied numbers_raising; apply: eq_product1.
  by rewrite value_numbers big_map value_map; apply: eq_bigr => r _; rewrite number_whole.
rewrite top (V_lowered space) /= divr1 (mulrC (number c)); congr (_ * _ * _).
apply/esym/inverse_root => //; rewrite -[RHS]unit value_squared_norm.
rewrite (dot_left space _ top) (dot_right space _ top) rmorphM /= number_real sign_real.
by rewrite [RHS]mulrA (mulrACA (number c) (_ ^+ j)) -(expr2 (_ ^+ j)) sqrr_sign mulr1.
Qed.

Lemma check_productsP d table K : all (check_tensors d table) (iota 0 d) -> check_products d table K ->
  right_table d (fun a b => numbers (K a b)).
Proof.
move=> /allP tensors /allP products a b ad bd.
have same l : l \in labels d -> value (numbers (table l)) =1 value (T d l).
  by case: l => j k; rewrite mem_labels => /andP[jd]; apply/check_tensorsP/tensors; rewrite mem_iota.
have /allP/(_ b bd)/andP[inside /equalP e] := products a ad; split=> [|w]; first by rewrite all_map.
rewrite -(eq_product1 d (same a ad) (same b bd)) -value_multiplied -e value_expanded.
elim: (K a b) inside => [|t l IH /andP[td /IH e']] /=; first by rewrite !value_nil.
by rewrite !value_cons e' same.
Qed.

Lemma value_reduced a b c w : spherical w -> value (numbers (reduced a b c)) w = w (a, b, c).
Proof.
move=> sph; elim: a b c => [|a IH] [|b] c; try by rewrite value_single number_whole mul1r.
by rewrite value_difference !IH sph.
Qed.

Lemma value_half_moment a c : value (numbers (half_moment a c)) (fun=> 1) = moment a c / 2%:R.
Proof.
elim: a c => [|a IH] c; last by rewrite value_difference !IH -mulrBl.
rewrite /= -signr_odd; case: odd; first by rewrite value_nil subrr !mul0r.
rewrite value_single /number /= -[Zpos (Pos.of_succ_nat _)]/(Z.of_nat c.+1) integer_nat sqrtC1.
by rewrite -[integer 1]/1 expr0; move: (c.+1%:R^-1) => x; field.
Qed.

Lemma check_harmonicsP (pi : C) table j k w : 0 < pi -> check_harmonics table j -> (k <= j.*2)%N ->
  spherical w -> value (numbers (table (j, k))) w = sqrtC (4%:R * pi) * value (Y pi (j, k)) w.
Proof.
move=> pi0; have space := sphere_space pi0; rewrite /check_harmonics; move: (mul (sign j) _) => c.
move=> /and4P[/number_gt0 c0 /equalP top /is_oneP unit /allP steps].
elim: k w => [|k IH] w kj sph; last first.
  have /equalP/(_ w) := steps k (etrans (mem_iota 0 j.*2 k) kj).
  rewrite value_scaled number_root V_step => /(canRL (mulKf (ladder_neq0 kj)))->.
  rewrite mulrCA value_Lminus -IH ?(ltnW kj) //; last by move=> [|a] b [|n] /=; rewrite !sph; ring.
  congr (_ * _); rewrite !value_expanded; apply: eq_value => -[[a b] n].
  by rewrite value_difference !value_single !value_reduced // number_mul !number_whole !integer_nat -mulrA.
have power v : value (iter j by_u (basis (0, 0, 0)%N)) v = v (j, 0, 0)%N :> C.
  by elim: (j) v => [|n IH] v /=; rewrite ?value_basis // value_by_u IH.
rewrite top value_single number_mul number_sign (V_lowered space) /= divr1.
rewrite sphere_dotE value_conjugated !power conjCK /monomial_integral /= addn0 eqxx.
have s0 : 0 < sqrtC (4%:R * pi) by rewrite sqrtC_gt0 mulr_gt0 ?ltr0n.
rewrite (@inverse_root (number c / sqrtC (4%:R * pi))) ?divr_gt0 //.
  by move: ((- 1) ^+ j) (sqrtC _) (lt0r_neq0 s0) => s r r0; field.
rewrite -[RHS]unit value_scaled value_half_moment number_mul mulf_div -!expr2 sqrtCK.
by move: (moment _ _) => m; field; rewrite gt_eqF.
Qed.

End Soundness.
