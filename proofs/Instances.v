(* No theorem is empty: each one is applied here with all its hypotheses met. algC is the field of
   algebraic numbers, and any positive number may play pi. tests/formal demands an instance of
   every theorem in Statements.v, named after it. *)
From mathcomp Require Import algC.
From SpinOracle Require Import Sums Postulates Statements.
Local Open Scope ring_scope.

Notation C := algCnumClosedField.
Definition pi : C := 3%:R.
Lemma positive : 0 < pi. Proof. by rewrite ltr0n. Qed.

(* The spheres have points, and "the same function" tells W of the identity from 0. *)
Lemma north_pole : @on_spheres C (fun=> 0) (fun=> 0) (fun=> 1).
Proof. by move=> k; rewrite mul0r add0r expr1n. Qed.

Lemma same_discerns N : ~ same N (wigner pi N (fun=> 2%N) (identity N (fun=> 2%N))) [::].
Proof.
move=> /(_ _ _ _ north_pole); rewrite /at_point value_nil (wigner_identity positive) => /eqP.
apply/negP/lt0r_neq0/prodr_gt0 => k _.
by rewrite !mulr1 sqrtC_gt0 divr_gt0 ?mulr_gt0 ?ltr0n.
Qed.

(* Three spins: J = 1/2, 1 and 3. *)
Definition d := nth 0%N [:: 2; 3; 7]%N.
Definition A : @operator C := basis [:: (0, 1); (1, 1); (1, 0)]%N.
Definition B : @operator C := 'i ** adjoint A ++ identity 3 d.
Ltac each_spin := by case=> [|[|[|]]].

Definition result_3_instance := result_3 3 positive A B north_pole.
Definition associativity_instance := associativity 3 positive A B A north_pole.
Definition trace_of_star_instance := trace_of_star 3 positive A B.
Definition closedness_instance := closedness 3 positive A B.
Definition cyclicity_instance := cyclicity 3 positive A B.
Definition result_4_instance := result_4 3 positive A B north_pole.
Definition natural_hamiltonians_instance :=
  natural_hamiltonians 3 positive [:: (0%N, Iz 2, (2%N, Iplus 2))] B north_pole.
Definition linearity_instance := linearity pi 3 d 'i A B north_pole.
Definition tensors_to_harmonics_instance :=
  @tensors_to_harmonics C pi 3 d (fun=> (1, 2)%N) ltac:(each_spin) _ _ _ north_pole.
Definition inverse_instance := @inverse C pi 3 positive d A (fun=> (0, 1)%N) ltac:(each_spin).
Definition reality_instance := reality 3 positive d A north_pole.
Definition normalisation_instance := normalisation 3 positive d B.
Definition trace_as_integral_instance := trace_as_integral 3 positive d B.
Definition traciality_instance := traciality 3 positive d A B.
Definition covariance_instance := @covariance C pi 3 positive d 2 A isT.
Definition tables_instance := @tables C pi 3 positive d (fun=> (1, 2)%N) ltac:(each_spin).
Definition table_star_product_instance :=
  @table_star_product C pi 3 d A B ltac:(each_spin) _ _ _ north_pole.
Definition cg_sum_ladders_instance := @cg_sum_ladders C 3 4 2 1 2 isT isT.
Definition cg_ladders_instance := @cg_ladders C 3 4 2 0 1 2 isT isT.
Definition cg_orthogonality_instance := @cg_orthogonality C 3 4 1 2 2 1 isT isT isT isT.
Definition cg_completeness_instance := @cg_completeness C 3 4 1 2 2 1 isT isT isT isT.
Definition racah_sum_recurrence_instance := @racah_sum_recurrence C 3 4 5 2 3 2 (And4 isT isT isT isT).
Definition six_j_recurrence_instance := @six_j_recurrence C 3 4 5 2 3 2 (And4 isT isT isT isT).
