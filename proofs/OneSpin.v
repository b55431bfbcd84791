(* The matrices of one spin form a space with angular momentum, in the sense of Multiplets.v. *)
From SpinOracle Require Import Sums Multiplets.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Section OneSpin.
Context {C : numClosedFieldType}.
Variable d : nat.
Implicit Types (A B : @matrix C) (w : ketbra -> C).
Local Notation l := (@ladder C d).
Local Notation "A @ B" := (product1 d A B) (at level 40).

Definition inside r : C := (r < d)%N%:R.
Definition weight r : C := inside r * ((d%:R - 1) / 2%:R - r%:R).

Lemma value_ketbra_product x y w :
  value (ketbra_product d x y) w = (x.2 == y.1)%:R * (inside x.2 * w (x.1, y.2)).
Proof.
rewrite /ketbra_product /inside; case: eqP; case: ltnP => _ _ /=;
by rewrite ?value_basis ?value_nil ?(mul0r, mul1r).
Qed.

Lemma value_product1 A B w : value (A @ B) w
  = value A (fun x => value B (fun y => (x.2 == y.1)%:R * (inside x.2 * w (x.1, y.2)))).
Proof. by rewrite value_extend2; do 2![apply: eq_value => ?]; rewrite value_ketbra_product. Qed.

Lemma inside_idem r (c : C) : inside r * (inside r * c) = inside r * c.
Proof. by rewrite /inside; case: ltnP; rewrite ?mul0r ?mul1r. Qed.

Lemma inside_ladder r s (c : C) : (r <= s)%N -> inside r * (l s * c) = l s * c.
Proof.
move=> rs; rewrite /inside; case: ltnP => [_|dr]; first exact: mul1r.
by rewrite ladder_out ?mul0r // (leq_trans dr).
Qed.

Lemma rows_delta r (F : nat -> C) : \sum_(s <- iota 0 d) (s == r)%:R * F s = inside r * F r.
Proof. by rewrite sum_delta ?iota_uniq // mem_iota. Qed.

Lemma diagonal_left (c : nat -> C) (row : nat -> nat) A w :
  value ([seq (c r, (row r, r)) | r <- iota 0 d] @ A) w
  = value A (fun x => inside x.1 * (c x.1 * w (row x.1, x.2))).
Proof.
rewrite value_product1 value_swap; apply: eq_value => x; rewrite value_map /= -inside_idem.
rewrite -(rows_delta x.1 (fun r => inside r * (c r * w (row r, x.2)))).
by apply: eq_bigr => r _; rewrite mulrCA (mulrCA (c r)).
Qed.

Lemma diagonal_right (c : nat -> C) (column : nat -> nat) A w :
  value (A @ [seq (c r, (r, column r)) | r <- iota 0 d]) w
  = value A (fun x => inside x.2 * (c x.2 * w (x.1, column x.2))).
Proof.
rewrite value_product1; apply: eq_value => x; rewrite value_map /= -inside_idem.
rewrite -(rows_delta x.2 (fun r => inside x.2 * (c r * w (x.1, column r)))).
by apply: eq_bigr => r _; rewrite eq_sym mulrCA (mulrCA (c r)).
Qed.

Lemma shifted (F : nat -> C) :
  \sum_(r <- iota 0 d) l r * F r = \sum_(r <- iota 0 d) l r.+1 * F r.+1.
Proof.
by rewrite (@sum_shift _ _ (fun r => l r * F r)) ?ladder0 ?(ladder_out (leqnn d)) ?mul0r.
Qed.

Lemma plus_left A w : value (Iplus d @ A) w = value A (fun x => l x.1 * w (x.1.-1, x.2)).
Proof. by rewrite diagonal_left; apply: eq_value => x; rewrite inside_ladder. Qed.

Lemma minus_right A w : value (A @ Iminus d) w = value A (fun x => l x.2 * w (x.1, x.2.-1)).
Proof. by rewrite diagonal_right; apply: eq_value => x; rewrite inside_ladder. Qed.

Lemma minus_left A w : value (Iminus d @ A) w = value A (fun x => l x.1.+1 * w (x.1.+1, x.2)).
Proof.
rewrite value_product1 value_map /= shifted /=.
have := diagonal_left (fun r => l r.+1) succn A w; rewrite value_product1 value_map /= => ->.
by apply: eq_value => x; rewrite inside_ladder.
Qed.

Lemma plus_right A w : value (A @ Iplus d) w = value A (fun x => l x.2.+1 * w (x.1, x.2.+1)).
Proof.
rewrite value_product1 value_swap value_map /= shifted /=.
have := diagonal_right (fun r => l r.+1) succn A w.
rewrite value_product1 value_swap value_map /= => ->.
by apply: eq_value => x; rewrite inside_ladder.
Qed.

Lemma z_left A w : value (Iz d @ A) w = value A (fun x => weight x.1 * w (x.1, x.2)).
Proof. by rewrite (diagonal_left _ id); apply: eq_value => x; rewrite mulrA. Qed.

Lemma z_right A w : value (A @ Iz d) w = value A (fun x => weight x.2 * w (x.1, x.2)).
Proof. by rewrite (diagonal_right _ id); apply: eq_value => x; rewrite mulrA. Qed.

Lemma identity_left A w : value (identity1 d @ A) w = value A (fun x => inside x.1 * w (x.1, x.2)).
Proof. by rewrite (diagonal_left (fun=> 1) id); apply: eq_value => x; rewrite mul1r. Qed.

Lemma identity_right A w : value (A @ identity1 d) w = value A (fun x => inside x.2 * w (x.1, x.2)).
Proof. by rewrite (diagonal_right (fun=> 1) id); apply: eq_value => x; rewrite mul1r. Qed.

Lemma value_identity1 w : value (identity1 d) w = \sum_(r <- iota 0 d) w (r, r).
Proof. by rewrite value_map; apply: eq_bigr => r _; rewrite mul1r. Qed.

Lemma weight_ladder r : weight r = (l r.+1 ^+ 2 - l r ^+ 2) / 2%:R.
Proof.
rewrite /weight /inside; case: ltnP => h /=; first by rewrite !ladder_sqr ?(ltnW h) //; field.
by rewrite !ladder_out ?(leqW h) //; field.
Qed.

Lemma weight_step r : l r.+1 = 0 \/ weight r.+1 = weight r - 1.
Proof.
case: (ltnP r.+1 d) => h; [right | by left; rewrite ladder_out].
by rewrite /weight /inside h (ltnW h) /=; move: (_ / _) => J; ring.
Qed.

Definition overlap (x y : ketbra) : C := (x == y)%:R * (inside x.1 * inside x.2).

Lemma matrix_dotE A B :
  matrix_dot d A B = value B (fun y => (value A (fun x => overlap x y))^*).
Proof.
rewrite /matrix_dot value_product1 value_swap; apply: eq_value => -[r' c'].
rewrite value_conjugated; congr _^*; apply: eq_value => -[r c].
rewrite /overlap /ketbra_trace /inside /= xpair_eqE -!natrM conjC_nat; congr _%:R.
by case: eqP; case: eqP; case: ltnP; case: ltnP.
Qed.

Lemma overlap_sym x y : (overlap x y)^* = overlap y x.
Proof. by rewrite /overlap -!natrM conjC_nat eq_sym; case: eqP => [->|]. Qed.

Lemma matrix_dot_left A B : matrix_dot d A B
  = value (conjugated transposed A) (fun x => value B (overlap (transposed x))).
Proof.
rewrite matrix_dotE value_swap; apply: eq_value => y; rewrite value_conjugated.
by congr _^*; apply: eq_value => -[r c]; rewrite /overlap -!natrM conjC_nat.
Qed.

Ltac on_ketbras :=
  rewrite ?(value_minus, plus_left, plus_right, minus_left, minus_right, z_left, z_right);
  rewrite ?(valueZ, valueN, valueD).

Lemma adjoint_lower A w : value (conjugated transposed (commutator1 d (Iminus d) A)) w
  = - value (commutator1 d (Iplus d) (conjugated transposed A)) w.
Proof.
rewrite value_conjugated; on_ketbras; rewrite value_conjugated; congr _^*.
by apply: eq_value => x; rewrite /transposed /= opprB rmorphB !rmorphM /= !ladder_real.
Qed.

Lemma matrix_space : spin_space (matrix_dot d) (conjugated transposed) (commutator1 d (Iplus d))
  (commutator1 d (Iminus d)) (commutator1 d (Iz d)) (product1 d (Iplus d)) (@identity1 C d).
Proof.
apply: (@SpinSpace _ _ _ _ _ _ _ _ _ (product1 d (Iz d)) (product1 d (Iminus d)) (fun A => A @ Iminus d)).
- by move=> A; eexists; apply: matrix_dotE.
- move=> A B; rewrite matrix_dot_left value_conjugated conjCK matrix_dotE.
  apply: eq_value => -[r c]; congr _^*; apply: eq_value => y.
  by rewrite /overlap /transposed /= eq_sym; case: eqP => [->|]; rewrite ?mul0r.
- by eexists => A w; on_ketbras.
- by eexists => A w; on_ketbras.
- by eexists => A w; on_ketbras.
- by eexists; apply: plus_left.
- by eexists; apply: z_left.
- by eexists; apply: minus_left.
- by eexists; apply: minus_right.
- move=> A B; rewrite !matrix_dot_left adjoint_lower; on_ketbras; apply: eq_value => -[c r] /=.
  on_ketbras; apply: eq_value => -[r' c']; rewrite /overlap /transposed /= !xpair_eqE opprB.
  have step s s' : l s.+1 * ((s.+1 == s')%:R * inside s.+1) = l s' * ((s == s'.-1)%:R * inside s).
    case: s' => [|s']; first by rewrite ladder0 !mul0r mulr0.
    rewrite eqSS /=; case: eqP => [<-|]; last by rewrite !mul0r !mulr0.
    by rewrite !mul1r -[l _]mulr1 ![_ * inside _]mulrC !inside_ladder.
  rewrite -!mulnb !natrM; congr (_ - _).
    transitivity (l r.+1 * ((r.+1 == r')%:R * inside r.+1) * ((c == c')%:R * inside c)); first by ring.
    by rewrite step; ring.
  transitivity (l c * ((c' == c.-1)%:R * inside c') * ((r == r')%:R * inside r)).
    by rewrite (eq_sym c'); case: (c.-1 =P c') => [->|_] /=; ring.
  by rewrite -step (eq_sym c); case: (c'.+1 =P c) => [->|_] /=; ring.
- move=> A w; on_ketbras; apply: eq_value => -[r c] /=; rewrite !weight_ladder.
  by case: r c => [|r] [|c] /=; rewrite ?ladder0; field.
- move=> A w; on_ketbras; apply: eq_value => -[r [|c]] /=.
    by rewrite ladder0; case: (weight_step r) => ->; ring.
  by case: (weight_step r) => ->; case: (weight_step c) => ->; ring.
- by move=> w; rewrite value_minus plus_left plus_right !value_identity1 /= shifted subrr.
- by move=> w; rewrite value_minus minus_left minus_right !value_identity1 /= shifted subrr.
- by move=> A w; on_ketbras; apply: eq_value => x /=; ring.
- move=> A w; on_ketbras; apply: eq_value => -[[|r] c] /=; first by rewrite ladder0; ring.
  by case: (weight_step r) => ->; ring.
- move=> A w; on_ketbras; apply: eq_value => -[r c] /=; rewrite weight_ladder.
  by case: r => [|r] /=; rewrite ?ladder0; field.
- by move=> A w; on_ketbras; apply: eq_value => -[r c] /=; case: (weight_step r) => ->; ring.
- by move=> A w; on_ketbras; apply: eq_value => x /=; ring.
- by exists transposed.
- exact: adjoint_lower.
- move=> A w; rewrite minus_right !value_conjugated plus_left; congr _^*.
  by apply: eq_value => x; rewrite rmorphM /= ladder_real.
- move=> w; rewrite value_conjugated !value_identity1 rmorph_sum.
  by apply: eq_bigr => r _; rewrite /= conjCK.
- by move=> w; rewrite minus_left minus_right !value_identity1 /= shifted.
- by move=> A w; on_ketbras; apply: eq_value => x /=; ring.
Qed.

(* (I+)^j has entries that are not negative, and a positive one in its corner. *)
Lemma matrix_positive j (A := iter j (product1 d (Iplus d)) (@identity1 C d)) :
  (j < d)%N -> 0 < matrix_dot d A A.
Proof.
move=> jd.
have nonnegative n w : (forall x, 0 <= w x) -> 0 <= value (iter n (product1 d (Iplus d)) (identity1 d)) w.
  elim: n w => [|n IH] w w0 /=; first by rewrite value_identity1 sumr_ge0.
  by rewrite plus_left IH // => x; rewrite mulr_ge0 ?ladder_ge0.
have positive n r w : (r + n < d)%N -> (forall x, 0 <= w x) -> 0 < w (r, (r + n)%N) ->
    0 < value (iter n (product1 d (Iplus d)) (identity1 d)) w.
  elim: n r w => [|n IH] r w rd w0 corner /=.
    rewrite addn0 in rd corner; rewrite value_identity1 (bigD1_seq r) ?iota_uniq ?mem_iota //=.
    by rewrite ltr_paddr ?sumr_ge0.
  rewrite plus_left (IH r.+1) ?addSnnS // => [x|]; first by rewrite mulr_ge0 ?ladder_ge0.
  by rewrite /= mulr_gt0 // lt_def ladder_ge0 ladder_eq0; lia.
have o0 x y : 0 <= overlap x y by rewrite !mulr_ge0 ?ler0n.
rewrite matrix_dotE (positive j 0%N) // => [y|]; rewrite geC0_conj ?nonnegative //.
by rewrite (positive j 0%N) // /overlap /inside eqxx /= jd (leq_ltn_trans _ jd) //= !mul1r ltr01.
Qed.

End OneSpin.
