(* Polynomials on one sphere form a space with angular momentum, in the sense of Multiplets.v. *)
From SpinOracle Require Import Sums Multiplets.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Section Sphere.
Context {C : numClosedFieldType}.
Implicit Types (f g : @polynomial C) (w : monomial -> C).

Lemma value_times1 f g w : value (times1 f g) w
  = value f (fun e => value g (fun h => w (e.1.1 + h.1.1, e.1.2 + h.1.2, e.2 + h.2)%N)).
Proof. by rewrite value_extend2; do 2![apply: eq_value => ?]; rewrite value_basis. Qed.

Lemma value_by_u f w : value (by_u f) w = value f (fun e => w (e.1.1.+1, e.1.2, e.2)).
Proof. by rewrite value_times1 value_basis. Qed.
Lemma value_by_v f w : value (by_v f) w = value f (fun e => w (e.1.1, e.1.2.+1, e.2)).
Proof. by rewrite value_times1 value_basis. Qed.
Lemma value_by_z f w : value (by_z f) w = value f (fun e => w (e.1.1, e.1.2, e.2.+1)).
Proof. by rewrite value_times1 value_basis. Qed.

Lemma value_du f w : value (d_du f) w = value f (fun e => e.1.1%:R * w (e.1.1.-1, e.1.2, e.2)).
Proof. by rewrite value_extend; apply: eq_value => e; rewrite value_scale value_basis. Qed.
Lemma value_dv f w : value (d_dv f) w = value f (fun e => e.1.2%:R * w (e.1.1, e.1.2.-1, e.2)).
Proof. by rewrite value_extend; apply: eq_value => e; rewrite value_scale value_basis. Qed.
Lemma value_dz f w : value (d_dz f) w = value f (fun e => e.2%:R * w (e.1.1, e.1.2, e.2.-1)).
Proof. by rewrite value_extend; apply: eq_value => e; rewrite value_scale value_basis. Qed.

Lemma value_Lplus f w : value (Lplus f) w = value f (fun e =>
  2%:R * (e.1.2%:R * w (e.1.1, e.1.2.-1, e.2.+1)) - e.2%:R * w (e.1.1.+1, e.1.2, e.2.-1)).
Proof.
by rewrite value_minus value_scale value_by_z value_by_u value_dv value_dz valueZ valueN valueD.
Qed.

Lemma value_Lminus f w : value (Lminus f) w = value f (fun e =>
  e.2%:R * w (e.1.1, e.1.2.+1, e.2.-1) - 2%:R * (e.1.1%:R * w (e.1.1.-1, e.1.2, e.2.+1))).
Proof.
by rewrite value_minus value_scale value_by_z value_by_v value_du value_dz valueZ valueN valueD.
Qed.

Lemma value_Lz f w : value (Lz f) w = value f (fun e => (e.1.1%:R - e.1.2%:R) * w e).
Proof.
rewrite value_minus value_by_u value_by_v value_du value_dv valueN valueD.
by apply: eq_value => -[[[|a] [|b]] c] /=; ring.
Qed.

Lemma moment_real a c : (moment a c)^* = moment a c :> C.
Proof.
elim: a c => [|a IH] c /=; last by rewrite rmorphB /= !IH.
by rewrite fmorph_div rmorphD rmorph1 rmorph_sign rmorph_nat.
Qed.

(* Integration by parts in z. *)
Lemma moment_parts a c : c%:R * moment a.+1 c.-1 = 2%:R * a.+1%:R * moment a c.+1 :> C.
Proof.
elim: a c => [|a IH] c.
  case: c => [|c]; first by rewrite /= expr1 subrr !(mul0r, mulr0).
  rewrite /= !exprS; move: ((- 1) ^+ c) => s.
  by field; rewrite -[1 + _]/(1%:R + _) -!natrD !pnatr_eq0.
have split : c%:R * moment a.+2 c.-1 = c%:R * moment a.+1 c.-1 - c%:R * moment a.+1 c.+1 :> C.
  by case: c => [|c]; rewrite ?mul0r ?subr0 // -mulrBr.
have -> : 2%:R * a.+2%:R * moment a.+1 c.+1 = 2%:R * a.+1%:R * moment a c.+1
    - 2%:R * a.+1%:R * moment a c.+3 + 2%:R * moment a.+1 c.+1 :> C by rewrite /=; ring.
by rewrite split -!IH [c.+2.-1]/=; ring.
Qed.

Lemma moment_gt0 a : 0 < moment a 0 :> C.
Proof.
elim: a => [|a IH]; first by rewrite /= divr1 addr_gt0 ?ltr01.
have parts := moment_parts a 1; rewrite mul1r [1.-1]/= in parts.
have e : (1 + 2%:R * a.+1%:R) * moment a.+1 0 = 2%:R * a.+1%:R * moment a 0 :> C.
  by rewrite mulrDl {1}parts /=; ring.
have : 0 < 2%:R * a.+1%:R * moment a 0 :> C by rewrite !mulr_gt0 ?ltr0n.
by rewrite -e pmulr_rgt0 // addr_gt0 ?ltr01 ?mulr_gt0 ?ltr0n.
Qed.

Variable pi : C.
Hypothesis pi_gt0 : 0 < pi.
Local Notation area := (monomial_integral pi).

Lemma area_real e : (area e)^* = area e.
Proof.
rewrite /monomial_integral; case: ifP; rewrite ?conjC0 // => _.
by rewrite !rmorphM /= conjC_nat moment_real geC0_conj ?ltW.
Qed.

Lemma area_mirrored a b c : area (a, b, c) = area (b, a, c).
Proof. by rewrite /monomial_integral /= eq_sym; case: eqP => // ->. Qed.

Lemma area_Lplus a b c : c%:R * area (a.+1, b, c.-1) = 2%:R * (b%:R * area (a, b.-1, c.+1)).
Proof.
rewrite /monomial_integral; cbn [fst snd].
case: b => [|b]; first by rewrite /= !(mul0r, mulr0).
rewrite eqSS [b.+1.-1]/=; case: eqP => [<-|_]; last by rewrite !mulr0.
by rewrite mulrCA moment_parts; ring.
Qed.

Lemma sphere_dotE f g : sphere_dot pi f g = value (conjugated mirrored f)
  (fun e => value g (fun h => area (e.1.1 + h.1.1, e.1.2 + h.1.2, e.2 + h.2)%N)).
Proof. exact: value_times1. Qed.

Lemma conjugate_Lminus f w :
  value (conjugated mirrored (Lminus f)) w = - value (Lplus (conjugated mirrored f)) w.
Proof.
rewrite value_Lplus valueN !value_conjugated value_Lminus; congr _^*; apply: eq_value => e /=.
by rewrite /mirrored /= opprB rmorphB !rmorphM /= !conjC_nat.
Qed.

Lemma pred_left n m (G : nat -> C) : n%:R * G (n.-1 + m)%N = n%:R * G (n + m).-1.
Proof. by case: n => [|n]; rewrite ?mul0r. Qed.

Lemma pred_right n m (G : nat -> C) : n%:R * G (m + n.-1)%N = n%:R * G (m + n).-1.
Proof. by rewrite !(addnC m) pred_left. Qed.

Ltac on_monomials :=
  rewrite ?(value_Lplus, value_Lminus, value_Lz, value_by_u, value_by_v, value_by_z);
  rewrite ?(valueZ, valueN, valueD); apply: eq_value.

Lemma sphere_space : spin_space (sphere_dot pi) (conjugated mirrored) Lplus Lminus Lz by_u
  (basis (0, 0, 0)%N).
Proof.
apply: (@SpinSpace _ _ _ _ _ _ _ _ _ by_z by_v by_v).
- by move=> f; eexists => g; rewrite sphere_dotE value_swap.
- move=> f g; rewrite !sphere_dotE value_conjugated conjCK [RHS]value_swap.
  apply: eq_value => e; rewrite value_conjugated; congr _^*; apply: eq_value => h /=.
  by rewrite area_real area_mirrored addnC (addnC e.1.2) (addnC e.2).
- by eexists; apply: value_Lplus.
- by eexists; apply: value_Lminus.
- by eexists; apply: value_Lz.
- by eexists; apply: value_by_u.
- by eexists; apply: value_by_z.
- by eexists; apply: value_by_v.
- by eexists; apply: value_by_v.
- move=> f g; rewrite !sphere_dotE conjugate_Lminus value_Lplus valueN.
  apply: eq_value => -[[a b] c] /=; on_monomials => -[[a' b'] c'] /=.
  rewrite (pred_left b b' (fun n => area (_, n, _))) (pred_right b' b (fun n => area (_, n, _))).
  rewrite (pred_left c c' (fun n => area (_, _, n))) (pred_right c' c (fun n => area (_, _, n))).
  have /eqP := area_Lplus (a + a')%N (b + b')%N (c + c')%N; rewrite -subr_eq0 => /eqP zero.
  rewrite !addSn !addnS; move: (area _) (area _) zero => s t zero.
  by apply/subr0_eq; rewrite -[RHS]zero !natrD; ring.
- by move=> f w; on_monomials => -[[[|a] [|b]] [|c]] /=; ring.
- by move=> f w; on_monomials => -[[[|a] b] c] /=; ring.
- by move=> w; rewrite value_Lplus value_basis /=; ring.
- by move=> w; rewrite value_Lminus value_basis /=; ring.
- by move=> f w; on_monomials.
- by move=> f w; on_monomials => -[[a b] c] /=; ring.
- by move=> f w; on_monomials => -[[[|a] b] c] /=; ring.
- by move=> f w; on_monomials => -[[a b] [|c]] /=; ring.
- by move=> f w; on_monomials.
- by exists mirrored.
- exact: conjugate_Lminus.
- by move=> f w; rewrite value_by_v !value_conjugated value_by_u.
- by move=> w; rewrite value_conjugated !value_basis conjCK.
- by [].
- by [].
Qed.

Lemma sphere_positive j (p := iter j by_u (basis (0, 0, 0)%N)) : 0 < sphere_dot pi p p.
Proof.
have e w : value p w = w (j, 0, 0)%N.
  by rewrite {}/p; elim: j w => [|j IH] w /=; rewrite ?value_basis // value_by_u IH.
rewrite sphere_dotE value_conjugated !e conjCK /monomial_integral /= addn0 eqxx.
by rewrite !mulr_gt0 ?ltr0n ?moment_gt0.
Qed.

End Sphere.
