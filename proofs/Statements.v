(* What Coq has proved, in the terms of Definitions.v. Each proof only points to where the work is.
   "Result" and "Corollary" are those of Koczor, Zeier and Glaser, arXiv:1612.06777. *)
From SpinOracle Require Import Sums Postulates SpinHalf Engine ClebschGordan SixJ.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Section Statements.
Variables (C : numClosedFieldType) (pi : C) (N : nat).
Hypothesis pi_gt0 : 0 < pi.
Implicit Types A B H : @operator C.

(* Two functions are equal if they have the same value at each point of the N unit spheres. *)
Definition on_spheres (u v z : nat -> C) := forall k, u k * v k + z k ^+ 2 = 1.
Definition same f g := forall u v z, on_spheres u v z -> at_point N f u v z = at_point N g u v z.
Local Notation "f === g" := (same f g) (at level 70).
Local Notation "∫ f" := (integral pi N f) (at level 35).
Local Notation "f · g" := (times N f g) (at level 34).

Let pointwise f g : agree N f g -> f === g. Proof. exact: agree_at_points. Qed.

(** 1. Any number N of spins 1/2. The star product is made of derivatives alone. *)
Section SpinsOneHalf.
Let d (_ : nat) := 2%N.
Local Notation W := (wigner pi N d).
Local Notation "f ⋆ g" := (star pi N f g) (at level 34).

Theorem result_3 A B : W A ⋆ W B === W (product N d A B).
Proof. exact/pointwise/star_wigner. Qed.

Theorem associativity A B H : (W A ⋆ W B) ⋆ W H === W A ⋆ (W B ⋆ W H).
Proof. exact/pointwise/star_associative. Qed.

Theorem trace_of_star A B : (sqrtC (2%:R * pi))^-1 ^+ N * ∫ W A ⋆ W B = trace N d (product N d A B).
Proof. exact: star_trace. Qed.

Theorem closedness A B : (sqrtC (2%:R * pi))^-1 ^+ N * ∫ W A ⋆ W B = ∫ W A · W B.
Proof. by rewrite wigner_product_trace // trace_of_star. Qed.

Theorem cyclicity A B : ∫ W A ⋆ W B = ∫ W B ⋆ W A.
Proof. exact: star_cyclic. Qed.

(* The left side is i dW/dt for the state B under the Hamiltonian H. *)
Theorem result_4 H B : W (commutator N d H B) === odd_brackets pi N (W H) (W B).
Proof. exact/pointwise/moyal. Qed.

Theorem natural_hamiltonians terms B (H := total [seq on_two_spins N d t | t <- terms]) :
  W (commutator N d H B) === single_brackets pi N (W H) (W B).
Proof. exact/pointwise/natural. Qed.
End SpinsOneHalf.

(** 2. The postulates (Result 1) for any N and any spins: spin k has d k = 2J + 1 states. *)
Section AnySpins.
Variable d : nat -> nat.
Local Notation W := (wigner pi N d).

Theorem linearity c A B : W (c ** A ++ B) === c ** W A ++ W B.
Proof. by move=> *; apply: wigner_linear. Qed.

Theorem tensors_to_harmonics l : (forall k, (k < N)%N -> l k \in labels (d k)) ->
  W (tensor N (fun k => T (d k) (l k))) === tensor N (fun k => Y pi (l k)).
Proof. by move=> ? ? *; apply: wigner_tensors. Qed.

(* Each entry of A comes back as an integral, so W is one-to-one. *)
Theorem inverse A (x : nat -> ketbra) : (forall k, k < N -> ((x k).1 < d k) && ((x k).2 < d k))%N ->
  ∫ conjugate (W (tensor N (fun k => basis (x k)))) · W A = entry N A x.
Proof. by move=> inside; apply: wigner_inverse => // k /inside; rewrite mem_box. Qed.

Theorem reality A : W (adjoint A) === conjugate (W A).
Proof. by move=> *; apply: wigner_real. Qed.

Theorem normalisation A : ∫ W (identity N d) · W A = trace N d A.
Proof. exact: wigner_normalised. Qed.

Theorem trace_as_integral A : \prod_(k <- sites N) sqrtC ((d k)%:R / (4%:R * pi)) * ∫ W A = trace N d A.
Proof. exact: wigner_trace. Qed.

Theorem traciality A B : ∫ conjugate (W A) · W B = trace N d (product N d (adjoint A) B).
Proof. exact: wigner_tracial. Qed.

Theorem covariance k A : (k < N)%N ->
  [/\ W (commutator N d (on_spin N d k Iplus) A) === on_sphere N k Lplus (W A),
      W (commutator N d (on_spin N d k Iminus) A) === on_sphere N k Lminus (W A)
    & W (commutator N d (on_spin N d k Iz) A) === on_sphere N k Lz (W A)].
Proof.
by move=> kN; split=> ? *; apply: wigner_covariant => // n;
  [apply: generates_plus | apply: generates_minus | apply: generates_z].
Qed.

(** 3. The engine's own tables, for any N and any mix of spins J <= 3. *)
Theorem tables l : (forall k, k < N -> (d k <= 7) && (l k \in labels (d k)))%N ->
  (forall x, entry N (tensor N (fun k => engine_T (d k) (l k))) x
           = entry N (tensor N (fun k => T (d k) (l k))) x :> C)
  /\ tensor N (fun k => engine_Y pi (l k)) === tensor N (fun k => Y pi (l k)).
Proof. by move=> /(engine_tensors pi_gt0)[? /pointwise]. Qed.

Theorem table_star_product A B : (forall k, k < N -> d k <= 7)%N ->
  with_harmonics pi N (table_star N d engine_products (coefficients N d A) (coefficients N d B))
  === W (product N d A B).
Proof. by move=> small ? *; apply: wigner_table_star => // k /small/engine_products_right. Qed.
End AnySpins.

(** 4. Clebsch-Gordan coefficients, for every j1 = a/2, j2 = b/2 and j = j1 + j2 - n. The rows
    x, y and z are any whole numbers, at the ends of a multiplet and beyond them too. *)
Section Coupling.
Variables a b : nat.
Local Notation S := (@cg_sum C a b).
Local Notation cg := (@cg C a b).

Theorem cg_sum_ladders n x y : (n <= a)%N -> (n <= b)%N ->
  (x%:R + y%:R - n%:R) * S n x y = (if x is x'.+1 then (a%:R - x'%:R) * S n x' y else 0)
                                 + (if y is y'.+1 then (b%:R - y'%:R) * S n x y' else 0)
  /\ (a%:R + b%:R - n%:R - x%:R - y%:R) * S n x y = x.+1%:R * S n x.+1 y + y.+1%:R * S n x y.+1.
Proof. by split; [apply: cg_sum_lower | apply: cg_sum_raise]. Qed.

(* J- = J1- + J2-, J+ = J1+ + J2+, and Condon and Shortley's sign. *)
Theorem cg_ladders n z x y (c := (a + b - n.*2)%N) : (n <= a)%N -> (n <= b)%N ->
  [/\ ladder c.+1 z.+1 * cg n z.+1 x y = ladder a.+1 x * cg n z x.-1 y + ladder b.+1 y * cg n z x y.-1,
      ladder c.+1 z * cg n z.-1 x y = ladder a.+1 x.+1 * cg n z x.+1 y + ladder b.+1 y.+1 * cg n z x y.+1
    & 0 < cg n 0 0 n].
Proof. by split; [apply: cg_lower | apply: cg_raise | apply: cg_phase]. Qed.

Theorem cg_orthogonality n z n' z' :
  (n <= minn a b)%N -> (n' <= minn a b)%N -> (z <= a + b - n.*2)%N -> (z' <= a + b - n'.*2)%N ->
  \sum_(x <- iota 0 a.+1) \sum_(y <- iota 0 b.+1) cg n z x y * cg n' z' x y = ((n, z) == (n', z'))%:R.
Proof. exact: cg_orthonormal. Qed.

Theorem cg_completeness x y x' y' : (x <= a)%N -> (y <= b)%N -> (x' <= a)%N -> (y' <= b)%N ->
  \sum_(n <- iota 0 (minn a b).+1) \sum_(z <- iota 0 (a + b - n.*2).+1) cg n z x y * cg n z x' y'
  = ((x, y) == (x', y'))%:R.
Proof. exact: cg_complete. Qed.
End Coupling.

(** 5. The 6j symbol {a/2 b/2 c/2; d/2 e/2 f/2}, at every allowed c, the first and last too. *)
Section Recoupling.
Variables a b c d e f : nat.
Hypothesis allowed : [/\ triad a b c, triad a e f, triad d b f & triad d e c].
Local Notation R c := (@racah_sum C a b c d e f).
Local Notation symbol c := (@six_j C a b c d e f).
Local Notation E c := (sqrtC (up a b c d e * down a b c d e)).

Theorem racah_sum_recurrence :
  c%:R * down a b c.+2 d e * R c.+2 + here a b c d e f * R c
  + c.+2%:R * up a b c d e * (if c is c'.+2 then R c' else 0) = 0.
Proof. by case: allowed => *; apply: racah_recurrence. Qed.

Theorem six_j_recurrence :
  c%:R * E c.+2 * symbol c.+2 + here a b c d e f * symbol c
  + c.+2%:R * E c * (if c is c'.+2 then symbol c' else 0) = 0.
Proof. by case: allowed => *; apply: symbol_recurrence. Qed.
End Recoupling.

End Statements.
