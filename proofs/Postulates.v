(* The Stratonovich postulates: first for one spin of any J, then for any number and mix of them. *)
From SpinOracle Require Import Sums Multiplets Sphere OneSpin.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Section Postulates.
Context {C : numClosedFieldType}.
Variable pi : C.
Hypothesis pi_gt0 : 0 < pi.
Local Notation Y := (Y pi).
Local Notation area := (monomial_integral pi).
Let sphere := sphere_space pi_gt0.

Section OneSpin.
Variable d : nat.
Local Notation T := (@T C d).
Local Notation dot := (@matrix_dot C d).
Let space := @matrix_space C d.
Implicit Types (A B : @matrix C) (x y : ketbra).

Lemma mem_labels j k : ((j, k) \in labels d) = (j < d)%N && (k <= j.*2)%N.
Proof.
apply/allpairsPdep/andP => [[j' [k' [+ + [-> ->]]]]|[jd kj]]; first by rewrite !mem_iota.
by exists j, k; rewrite !mem_iota.
Qed.

Lemma labels_uniq : uniq (labels d).
Proof.
apply: allpairs_uniq_dep => [|j _|[j k] [j' k'] _ _ [/= -> ->]] //; exact: iota_uniq.
Qed.

Lemma size_labels : size (labels d) = (d * d)%N.
Proof.
rewrite size_allpairs_dep; elim: d => // n IH.
by rewrite -[in LHS]addn1 iotaD map_cat sumn_cat IH /= size_iota; lia.
Qed.

Lemma sum_labels (F G : label -> C) :
  (forall j, \sum_(k <- iota 0 j.*2.+1) F (j, k) = \sum_(k <- iota 0 j.*2.+1) G (j, k)) ->
  \sum_(l <- labels d) F l = \sum_(l <- labels d) G l.
Proof. by move=> e; rewrite !big_allpairs_dep; apply: eq_bigr. Qed.

Lemma T_orthonormal : {in labels d &, forall l l', dot (T l) (T l') = (l == l')%:R}.
Proof.
move=> [j k] [j' k']; rewrite !mem_labels => /andP[jd kj] /andP[_ kj'].
exact: (orthonormal space kj kj' (matrix_positive jd)).
Qed.

Lemma Y_orthonormal : {in labels d &, forall l l', sphere_dot pi (Y l) (Y l') = (l == l')%:R}.
Proof.
move=> [j k] [j' k']; rewrite !mem_labels => /andP[jd kj] /andP[_ kj'].
exact: (orthonormal sphere kj kj' (sphere_positive pi_gt0 j)).
Qed.

Lemma labels_delta l (F : label -> C) :
  l \in labels d -> \sum_(l' <- labels d) (l' == l)%:R * F l' = F l.
Proof. by move=> ld; rewrite sum_delta ?labels_uniq // ld mul1r. Qed.

Definition box : seq ketbra := [seq (r, c) | r <- iota 0 d, c <- iota 0 d].
Definition visible (w : ketbra -> C) := forall x, x \notin box -> w x = 0.

Lemma mem_box x : (x \in box) = (x.1 < d)%N && (x.2 < d)%N.
Proof.
apply/allpairsP/andP => [[y [+ + ->]]|[rd cd]]; first by rewrite !mem_iota.
by exists x; rewrite !mem_iota -surjective_pairing.
Qed.

Lemma box_uniq : uniq box.
Proof. by apply: allpairs_uniq; rewrite ?iota_uniq // => -[? ?] [? ?]. Qed.

Lemma overlap_box x y : overlap d x y = (y == x)%:R * (y \in box)%:R :> C.
Proof. by rewrite /overlap mem_box -mulnb natrM eq_sym; case: eqP => [->|]; rewrite ?mul0r. Qed.

Lemma box_delta w x : visible w -> \sum_(y <- box) (y == x)%:R * w y = w x.
Proof.
by move=> v; rewrite sum_delta ?box_uniq //; case: (boolP (x \in box)) => [_|/v->]; rewrite ?mul1r ?mulr0.
Qed.

Lemma dot_basis A y : dot A (basis y) = (value A (overlap d ^~ y))^*.
Proof. by rewrite matrix_dotE value_basis. Qed.

Lemma dot_value A B : dot A B = value B (fun y => dot A (basis y)).
Proof. by rewrite matrix_dotE; apply: eq_value => y; rewrite dot_basis. Qed.

Lemma dot_visible A : visible (fun y => dot A (basis y)).
Proof. by move=> y /negPf out; rewrite dot_basis value0 ?conjC0 // => x; rewrite overlap_box out mulr0. Qed.

Lemma value_box A w : visible w -> value A w = \sum_(y <- box) (dot A (basis y))^* * w y.
Proof.
move=> v; under eq_bigr do rewrite dot_basis conjCK mulrC valueZ.
rewrite value_sum; apply: eq_value => x; rewrite -(box_delta x v).
by apply: eq_big_seq => y yb; rewrite overlap_box yb mulr1 mulrC.
Qed.

(* The d^2 tensor operators are orthonormal, and so they span all matrices. *)
Lemma T_complete w x : visible w -> \sum_(l <- labels d) dot (T l) (basis x) * value (T l) w = w x.
Proof.
move=> v; case: (boolP (x \in box)) => [xb|out]; last first.
  by rewrite v // big1 // => l _; rewrite dot_visible ?mul0r.
under eq_bigr do rewrite value_box // mulr_sumr.
rewrite exchange_big -(box_delta x v); apply: eq_big_seq => y yb /=.
rewrite -(@complete _ _ _ (labels d) box (fun l y => dot (T l) (basis y))
  (fun l y => (dot (T l) (basis y))^*)) ?labels_uniq ?box_uniq //.
- by rewrite mulr_suml; apply: eq_bigr => l _; rewrite mulrCA mulrA.
- by rewrite size_labels size_allpairs size_iota.
move=> l l' ld ld'; rewrite -T_orthonormal // dot_value (value_box _ (dot_visible _)).
by apply: eq_bigr => ? _; rewrite mulrC.
Qed.

(* The Wigner function of |r><c|, as the functional w sees it. *)
Definition W (w : monomial -> C) x := value (in_tensors d (basis x)) (fun l => value (Y l) w).

Lemma WE w x : W w x = \sum_(l <- labels d) dot (T l) (basis x) * value (Y l) w.
Proof. exact: value_map. Qed.

Lemma value_W A w : value A (W w) = \sum_(l <- labels d) dot (T l) A * value (Y l) w.
Proof.
under eq_bigr do rewrite dot_value mulrC valueZ.
by rewrite value_sum; apply: eq_value => x; rewrite WE; apply: eq_bigr => l _; rewrite mulrC.
Qed.

Lemma eq_W w w' x : w =1 w' -> W w x = W w' x.
Proof. by move=> e; apply: eq_value => l; apply: eq_value. Qed.

Lemma W_visible w : visible (W w).
Proof. by move=> x out; rewrite WE big1 // => l _; rewrite dot_visible ?mul0r. Qed.

Lemma W_T l w : l \in labels d -> value (T l) (W w) = value (Y l) w.
Proof.
move=> ld; rewrite value_W -(labels_delta (fun l => value (Y l) w) ld).
by apply: eq_big_seq => l' ld'; rewrite T_orthonormal.
Qed.

Lemma W_identity w : value (identity1 d) (W w) = sqrtC (d%:R / (4%:R * pi)) * w (0, 0, 0)%N.
Proof.
case: (posnP d) => [d0|d0]; first by rewrite [in identity1 _]d0 value_nil d0 mul0r sqrtC0 mul0r.
have := @W_T (0, 0)%N w; rewrite mem_labels d0 => /(_ isT).
rewrite (V_lowered space) (V_lowered sphere) /= !divr1 !mul1r value_basis.
have -> : dot (identity1 d) (identity1 d) = d%:R.
  rewrite matrix_dotE value_identity1 -[in RHS](size_iota 0 d) -sum1_size natr_sum.
  apply: eq_big_seq => r; rewrite mem_iota /= => rd; rewrite value_identity1.
  under eq_bigr do rewrite /overlap xpair_eqE andbb.
  by rewrite rows_delta /inside /= rd !mul1r conjC1.
rewrite sphere_dotE value_conjugated !value_basis conjCK /monomial_integral /=.
have -> : 2%:R * pi * ((1 + (- 1) ^+ 0) / 1) = 4%:R * pi by field.
have d0' : sqrtC d%:R != 0 :> C by rewrite sqrtC_eq0 pnatr_eq0 -lt0n.
move=> /(canRL (mulVKf d0'))->; rewrite mulrA; congr (_ * _).
by apply: eq_by_squares; rewrite ?exprMn ?exprVn ?sqrtCK // ?(sqrtC_ge0, mulr_ge0, invr_ge0, ler0n, ltW pi_gt0).
Qed.

Lemma W_real w x : W w (transposed x) = (W (fun e => (w (mirrored e))^*) x)^*.
Proof.
rewrite !WE rmorph_sum !big_allpairs_dep; apply: eq_big_seq => j; rewrite mem_iota => /andP[_ jd].
rewrite -[iota _ _]/(index_iota 0 j.*2.+1) [RHS]big_nat_rev; apply: eq_big_nat => k /andP[_]; rewrite ltnS => kj.
rewrite add0n subSS rmorphM /= -value_conjugated.
rewrite (bar_V sphere _ (leq_subr _ _) (sphere_positive pi_gt0 j)) subKn // mulrA; congr (_ * _).
have -> : (- 1) ^+ (j + (j.*2 - k)) = (- 1) ^+ (j + k) :> C.
  by rewrite -signr_odd !oddD oddB // odd_double /= -oddD signr_odd.
rewrite !dot_basis conjCK mulrC -(bar_V space _ kj (matrix_positive jd)) value_conjugated.
congr _^*; apply: eq_value => -[r c]; case: x => r' c'.
by rewrite /overlap /inside -!natrM conjC_nat /transposed /= !xpair_eqE andbC (mulnC (r < d)%N).
Qed.

Lemma W_tracial x y :
  W (fun e => W (fun h => value (monomial_product e h) area) y) x
  = value (ketbra_product d x y) (ketbra_trace d).
Proof.
have -> : x = transposed (transposed x) by case: x.
move: (transposed x) => {}x; transitivity (dot (basis x) (basis y)); last first.
  by rewrite /matrix_dot value_extend2 value_conjugated !value_basis conjCK.
rewrite W_real -[RHS](dot_hermitian space); congr _^*.
rewrite WE -(T_complete x (dot_visible (basis y))); apply: eq_big_seq => l ld; congr (_ * _).
rewrite -dot_value -[RHS](dot_hermitian space) -[LHS]conjCK; congr _^*.
rewrite -(value_conjugated mirrored _ (fun e => W (fun h => value (monomial_product e h) area) y)).
rewrite value_swap value_map -(labels_delta (fun l => dot (T l) (basis y)) ld).
apply: eq_big_seq => l' ld' /=; rewrite mulrC eq_sym -Y_orthonormal //.
by rewrite /sphere_dot value_extend2.
Qed.

Definition generates (M : @matrix C) (L : @polynomial C -> polynomial) :=
  forall A w, value (commutator1 d M A) (W w) = value A (W (fun e => value (L (basis e)) w)).

Lemma through (L : @polynomial C -> polynomial) f w :
  is_linear L -> value f (fun e => value (L (basis e)) w) = value (L f) w.
Proof. by move=> [L' e]; rewrite e; apply: eq_value => h; rewrite e value_basis. Qed.

Lemma generates_plus : generates (Iplus d) Lplus.
Proof.
move=> A w; rewrite !value_W; apply: sum_labels => j.
pose G k := ladder j.*2.+1 k * (dot (T (j, k)) A * value (Y (j, k.-1)) w).
transitivity (\sum_(k <- iota 0 j.*2.+1) G k.+1).
  apply: eq_big_seq => k; rewrite mem_iota ltnS => /andP[_ kj].
  by rewrite -(EF_adjoint space) (dot_left space _ (fun w => F_V space w kj)) ladder_real -mulrA.
rewrite sum_shift /G ?ladder0 ?(ladder_out (leqnn _)) ?mul0r //.
apply: eq_big_seq => k; rewrite mem_iota ltnS => /andP[_ kj].
by rewrite (through _ _ (E_linear sphere)) (E_V sphere) // mulrCA.
Qed.

Lemma generates_minus : generates (Iminus d) Lminus.
Proof.
move=> A w; rewrite !value_W; apply/esym/sum_labels => j.
pose G k := ladder j.*2.+1 k * (dot (T (j, k.-1)) A * value (Y (j, k)) w).
transitivity (\sum_(k <- iota 0 j.*2.+1) G k.+1).
  apply: eq_big_seq => k; rewrite mem_iota ltnS => /andP[_ kj].
  by rewrite (through _ _ (F_linear sphere)) (F_V sphere) // mulrCA.
rewrite sum_shift /G ?ladder0 ?(ladder_out (leqnn _)) ?mul0r //.
apply: eq_big_seq => k; rewrite mem_iota ltnS => /andP[_ kj].
by rewrite -(FE_adjoint space) (dot_left space _ (fun w => E_V space w kj)) ladder_real -mulrA.
Qed.

Lemma generates_z : generates (Iz d) Lz.
Proof.
move=> A w; rewrite !value_W; apply: eq_bigr => -[j k] _.
rewrite -(Z_adjoint space) (dot_left space _ (Z_V space j k)) rmorphB /= !conjC_nat.
by rewrite (through _ _ (Z_linear sphere)) (Z_V sphere) mulrCA mulrA.
Qed.

Lemma product_visible w x y : visible w -> (x \notin box) || (y \notin box) ->
  value (ketbra_product d x y) w = 0.
Proof.
move=> v; rewrite /ketbra_product !mem_box; case: ifP; rewrite ?value_nil // value_basis.
by move=> /andP[/eqP<- ->] out; rewrite v // mem_box /=; move: out; case: ltnP; case: ltnP.
Qed.

(* K expands each product of two tensor operators in tensor operators. *)
Definition right_table (K : label -> label -> sum label) :=
  {in labels d &, forall a b, all (fun t => t.2 \in labels d) (K a b) /\
     forall w, value (K a b) (fun l => value (T l) w) = value (product1 d (T a) (T b)) w}.

Lemma W_table K w x y : right_table K ->
  value (in_tensors d (basis x)) (fun a => value (in_tensors d (basis y))
    (fun b => value (K a b) (fun l => value (Y l) w))) = value (ketbra_product d x y) (W w).
Proof.
move=> right; rewrite value_map -(@T_complete (fun x => value (ketbra_product d x y) (W w))); last first.
  by move=> x' out; rewrite product_visible ?out //; apply: W_visible.
apply: eq_big_seq => a ad /=; congr (_ * _).
rewrite value_map -(@T_complete (fun y => value (T a) (fun x => value (ketbra_product d x y) (W w)))); last first.
  by move=> y' out; apply: value0 => x'; rewrite product_visible ?out ?orbT //; apply: W_visible.
apply: eq_big_seq => b bd /=; congr (_ * _); have [/allP inside e] := right a b ad bd.
by rewrite [RHS]value_swap -value_extend2 -e; apply: eq_big_seq => t /inside td; rewrite W_T.
Qed.

End OneSpin.

(** The step to tensor products. *)

Variables (N : nat) (d : nat -> nat).
Local Notation wigner := (wigner pi N d).
Local Notation "f @ w" := (value f (each N (0, 0, 0)%N w)) (at level 30).
Local Notation form3 := (@form C N monomial (0, 0, 0)%N).
Implicit Types A B : @operator C.

Lemma value_wigner A w : wigner A @ w = value A (each N (0, 0)%N (fun k => W (d k) (w k))).
Proof. by rewrite !value_factorwise. Qed.

Lemma form_wigner b A B : form3 b (wigner A) (wigner B)
  = form N (0, 0)%N (fun k x y => W (d k) (fun e => W (d k) (b k e) y) x) A B.
Proof.
rewrite !form_factorwise; apply: eq_form => k x y _; apply: eq_value => l.
exact: value_swap.
Qed.

Lemma wigner_tensors (l : nat -> label) w : (forall k, (k < N)%N -> l k \in labels (d k)) ->
  wigner (tensor N (fun k => T (d k) (l k))) @ w = tensor N (fun k => Y (l k)) @ w.
Proof. by move=> ld; rewrite value_wigner !value_tensor; apply: eq_sites => k /ld/W_T. Qed.

Lemma wigner_linear c A B w : wigner (c ** A ++ B) @ w = (c ** wigner A ++ wigner B) @ w.
Proof. by rewrite value_cat value_scale !value_wigner value_cat value_scale. Qed.

Lemma wigner_real A w : wigner (adjoint A) @ w = conjugate (wigner A) @ w.
Proof.
rewrite value_wigner !conjugated_each // value_wigner; congr _^*.
by apply: eq_each => k x _; rewrite W_real conjCK.
Qed.

Lemma wigner_product_trace A B :
  integral pi N (times N (wigner A) (wigner B)) = trace N d (product N d A B).
Proof.
rewrite /integral /trace !value_factorwise2 form_wigner.
by apply: eq_form => k x y _; rewrite W_tracial.
Qed.

Lemma wigner_tracial A B :
  integral pi N (times N (conjugate (wigner A)) (wigner B)) = trace N d (product N d (adjoint A) B).
Proof.
rewrite -wigner_product_trace /integral !value_factorwise2 form_swap [RHS]form_swap.
by apply: eq_value => ys; rewrite wigner_real.
Qed.

Lemma wigner_identity w :
  wigner (identity N d) @ w = \prod_(k <- sites N) (sqrtC ((d k)%:R / (4%:R * pi)) * w k (0, 0, 0)%N).
Proof. by rewrite value_wigner value_tensor; apply: eq_sites => k _; rewrite W_identity. Qed.

Lemma identity_left_visible n w y : visible n w ->
  value (identity1 n) (fun x => value (ketbra_product n x y) w) = w y.
Proof.
move=> v; have := identity_left n (basis y) w; rewrite value_extend2 value_swap !value_basis => ->.
rewrite -surjective_pairing /inside; case: ltnP => [_|out]; rewrite ?mul1r // mul0r v // mem_box.
by rewrite ltnNge out.
Qed.

Lemma identity_right_visible n w x : visible n w ->
  value (identity1 n) (fun y => value (ketbra_product n x y) w) = w x.
Proof.
move=> v; have := identity_right n (basis x) w; rewrite value_extend2 !value_basis => ->.
rewrite -surjective_pairing /inside; case: ltnP => [_|out]; rewrite ?mul1r // mul0r v // mem_box.
by rewrite [(x.2 < _)%N]ltnNge out andbF.
Qed.

Lemma wigner_normalised A : integral pi N (times N (wigner (identity N d)) (wigner A)) = trace N d A.
Proof.
rewrite wigner_product_trace /trace value_factorwise2 form_tensor; apply: eq_each => k y _.
apply: identity_left_visible => x; rewrite mem_box /ketbra_trace.
by case: eqP => [<-|//]; rewrite andbb => /negPf->.
Qed.

Lemma wigner_trace A :
  \prod_(k <- sites N) sqrtC ((d k)%:R / (4%:R * pi)) * integral pi N (wigner A) = trace N d A.
Proof.
rewrite -wigner_normalised /integral value_factorwise2 form_swap valueZ; apply: eq_value => ys.
rewrite wigner_identity big_split; congr (_ * _); apply: eq_bigr => k _.
by rewrite value_basis.
Qed.

Lemma wigner_inverse A (x : nat -> ketbra) : (forall k, (k < N)%N -> x k \in box (d k)) ->
  integral pi N (times N (conjugate (wigner (tensor N (fun k => basis (x k))))) (wigner A))
  = entry N A x.
Proof.
move=> inside; rewrite wigner_tracial /trace value_factorwise2 form_swap; apply: eq_value => ys.
rewrite conjugated_each // value_tensor rmorph_prod; apply: eq_sites => k /inside.
rewrite /= value_basis conjCK value_ketbra_product mem_box /ketbra_trace /OneSpin.inside.
by case: (x k) (nth _ _ _) => r c [r' c'] /= /andP[-> ->]; rewrite mul1r andbT -natrM mulnb.
Qed.

Lemma wigner_covariant k M L A w : (k < N)%N -> (forall n, generates n (M n) L) ->
  wigner (commutator N d (on_spin N d k M) A) @ w = on_sphere N k L (wigner A) @ w.
Proof.
move=> kN generator; rewrite [RHS]value_factorwise !value_wigner value_minus !value_factorwise2.
rewrite form_tensor form_swap form_tensor valueN valueD; apply: eq_value => xs.
pose G n := W (d n) (w n) (nth (0, 0)%N xs n).
rewrite /each !(@one_site _ N k _ G) // => [|n /negPf->|n /negPf->|n /negPf->].
- rewrite eqxx -mulrBl; congr (_ * _).
  have := generator (d k) (basis (nth (0, 0)%N xs k)) (w k).
  by rewrite value_minus !value_extend2 value_swap !value_basis.
- by apply: eq_W => e; rewrite value_basis.
- exact/identity_right_visible/W_visible.
- exact/identity_left_visible/W_visible.
Qed.

Lemma wigner_table_star K A B w : (forall k, (k < N)%N -> right_table (d k) (K (d k))) ->
  with_harmonics pi N (table_star N d K (coefficients N d A) (coefficients N d B)) @ w
  = wigner (product N d A B) @ w.
Proof.
move=> right; rewrite value_wigner value_factorwise !value_factorwise2 form_factorwise.
by apply: eq_form => k x y /right/W_table.
Qed.

End Postulates.
