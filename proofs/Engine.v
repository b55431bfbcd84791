(* The kernel runs the checks of Surds.v on the engine's tables. Tables.v is not kept here:
   tests/formal writes it afresh from the engine for every build. *)
From SpinOracle Require Import Sums Postulates SpinHalf Surds Tables.
Set Implicit Arguments.
Unset Strict Implicit.

Definition at_label X (table : seq (seq X)) (l : label) := nth [::] table (l.1 * l.1 + l.2).
Definition tensor_table d : label -> surds ketbra := at_label (nth [::] tensors d.-1).
Definition harmonic_table : label -> surds monomial := at_label harmonics.
Definition product_table d a : label -> surds label := at_label (at_label (nth [::] products d.-1) a).

Lemma tensors_pass : all (fun d => all (check_tensors d (tensor_table d)) (iota 0 d)) (iota 0 8).
Proof. by vm_compute. Qed.

Lemma harmonics_pass : all (check_harmonics harmonic_table) (iota 0 7).
Proof. by vm_compute. Qed.

Lemma products_pass : all (fun d => check_products d (tensor_table d) (product_table d)) (iota 0 8).
Proof. by vm_compute. Qed.

Local Open Scope ring_scope.

Section Engine.
Context {C : numClosedFieldType}.

Definition engine_T d l : @matrix C := numbers (tensor_table d l).
Definition engine_Y (pi : C) l : polynomial := (sqrtC (4%:R * pi))^-1 ** numbers (harmonic_table l).
Definition engine_products d a b : @sum C label := numbers (product_table d a b).

Lemma engine_T_right d l : (d <= 7)%N -> l \in labels d -> value (engine_T d l) =1 value (T d l).
Proof.
case: l => j k small; rewrite mem_labels => /andP[jd]; apply: check_tensorsP.
by apply: (allP (allP tensors_pass d _)); rewrite mem_iota.
Qed.

Lemma engine_Y_right pi d l w : 0 < pi -> (d <= 7)%N -> l \in labels d -> spherical w ->
  value (engine_Y pi l) w = value (Y pi l) w.
Proof.
case: l => j k pi0 small; rewrite mem_labels => /andP[jd kj] sph.
rewrite value_scale (check_harmonicsP pi0 _ kj sph) ?mulKf ?sqrtC_eq0 ?gt_eqF ?mulr_gt0 ?ltr0n //.
by apply: (allP harmonics_pass); rewrite mem_iota (leq_trans jd).
Qed.

Lemma engine_tensors (pi : C) N (d : nat -> nat) (l : nat -> label) : 0 < pi ->
  (forall k, k < N -> (d k <= 7) && (l k \in labels (d k)))%N ->
  (forall x, entry N (tensor N (fun k => engine_T (d k) (l k))) x
           = entry N (tensor N (fun k => T (d k) (l k))) x)
  /\ agree N (tensor N (fun k => engine_Y pi (l k))) (tensor N (fun k => Y pi (l k))).
Proof.
move=> pi0 small; split=> [x|w sph]; rewrite /entry 2!value_tensor.
  by apply: eq_sites => k /small/andP[? ?]; apply: engine_T_right.
by apply: eq_sites => k /small/andP[dk lk]; apply: engine_Y_right dk lk _.
Qed.

Lemma engine_products_right d : (d <= 7)%N -> right_table d (engine_products d).
Proof.
move=> small; apply: (@check_productsP _ _ (tensor_table d)).
  by apply: (allP tensors_pass); rewrite mem_iota.
by apply: (allP products_pass); rewrite mem_iota.
Qed.

End Engine.
