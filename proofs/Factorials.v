(* Reciprocal factorials and binomial coefficients at every integer. Their recurrences hold across
   the edge of their support, so a sum of them needs no separate boundary cases. *)
From SpinOracle Require Import Sums.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Section Factorials.
Context {C : numClosedFieldType}.

Lemma factorialE n : factorial n = n`!%:R :> C.
Proof. by rewrite fact_prod natr_prod /index_iota subn1. Qed.

Lemma fact_neq0 n : n`!%:R != 0 :> C.
Proof. by rewrite pnatr_eq0 -lt0n fact_gt0. Qed.

Definition reciprocal (z : int) : C := if z is Posz n then n`!%:R^-1 else 0.

Lemma reciprocal_out z : z < 0 -> reciprocal z = 0.
Proof. by case: z. Qed.

Lemma overE n k : over n k = reciprocal (n%:Z - k%:Z).
Proof.
rewrite /over; case: leqP => h; first by rewrite subzn // factorialE.
by rewrite reciprocal_out //; lia.
Qed.

Lemma reciprocal_step z' z : z' = z + 1 -> reciprocal z = z'%:~R * reciprocal z'.
Proof.
move=> ->; case: z => [n|[|n]]; rewrite ?mul0r //; last by rewrite !reciprocal_out ?mulr0.
by rewrite -PoszD addn1 /= factS natrM invfM mulVKf // pnatr_eq0.
Qed.

Definition binomial n (z : int) : C := n`!%:R * reciprocal z * reciprocal (n%:Z - z).

Lemma chooseE n x k : choose n x k = binomial n (x%:Z - k%:Z).
Proof. by rewrite /choose factorialE !overE; congr (_ * reciprocal _); lia. Qed.

Lemma binomial_out n z : ~~ (0 <= z <= n%:Z) -> binomial n z = 0.
Proof.
move=> out; rewrite /binomial; case: (ltP z 0) => [/reciprocal_out->|z0]; first by rewrite mulr0 mul0r.
by rewrite [X in _ * X]reciprocal_out ?mulr0 //; lia.
Qed.

Lemma binomial_factorials n k : (k <= n)%N -> 'C(n, k)%:R = n`!%:R / k`!%:R / (n - k)`!%:R :> C.
Proof. by move=> /bin_fact<-; rewrite !natrM; field; rewrite !fact_neq0. Qed.

Lemma binomialE n (k : nat) : binomial n k = 'C(n, k)%:R.
Proof.
case: (leqP k n) => h; first by rewrite /binomial subzn // binomial_factorials.
by rewrite bin_small // binomial_out //; lia.
Qed.

Lemma binomE n k : binom n k = 'C(n, k)%:R :> C.
Proof. by rewrite /binom chooseE subr0 binomialE. Qed.

Lemma pascal n z : binomial n.+1 z = binomial n z + binomial n (z - 1).
Proof.
rewrite /binomial (@reciprocal_step z (z - 1)) ?subrK // (@reciprocal_step (n.+1%:Z - z) (n%:Z - z)); last by lia.
by rewrite (_ : n%:Z - (z - 1) = n.+1%:Z - z) ?factS; [ring | lia].
Qed.

Lemma absorb n (z : int) : (z + 1)%:~R * binomial n (z + 1) = (n%:Z - z)%:~R * binomial n z.
Proof.
rewrite /binomial (@reciprocal_step (z + 1) z) // (@reciprocal_step (n%:Z - z) (n%:Z - (z + 1))); last by lia.
by move: (reciprocal _) (reciprocal _) (_%:~R) (_%:~R) => *; ring.
Qed.

End Factorials.
