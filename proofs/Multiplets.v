(* What matrices and polynomials have in common. In any space with angular momentum operators and
   an invariant inner product, the multiplets below the powers of a vector operator are orthonormal,
   obey the ladder relations, and have Condon and Shortley's behaviour under conjugation. *)
From SpinOracle Require Import Sums.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Section Multiplets.
Context {C : numClosedFieldType} {X : eqType}.
Local Notation vector := (@sum C X).

Definition is_linear (D : vector -> vector) := exists D', forall p w, value (D p) w = value p (D' w).

Lemma linear0 D p : is_linear D -> (forall w, value p w = 0) -> forall w, value (D p) w = 0.
Proof. by move=> [D' e] p0 w; rewrite e. Qed.

Lemma linear1 D p c q : is_linear D ->
  (forall w, value p w = c * value q w) -> forall w, value (D p) w = c * value (D q) w.
Proof. by move=> [D' e] pq w; rewrite !e. Qed.

(* E raises m and F lowers it. Mplus, Mzero and Mminus multiply by u, z and v, or by I+, Iz and I-
   from the left; Mbar is what conjugation makes of Mplus. *)
Record spin_space (dot : vector -> vector -> C) (bar E F Z Mplus : vector -> vector) (one : vector) :=
  SpinSpace {
  Mzero : vector -> vector; Mminus : vector -> vector; Mbar : vector -> vector;
  dot_linear : forall p, exists w, forall q, dot p q = value q w;
  dot_hermitian : forall p q, (dot p q)^* = dot q p;
  E_linear : is_linear E; F_linear : is_linear F; Z_linear : is_linear Z;
  Mplus_linear : is_linear Mplus; Mzero_linear : is_linear Mzero;
  Mminus_linear : is_linear Mminus; Mbar_linear : is_linear Mbar;
  EF_adjoint : forall p q, dot (F p) q = dot p (E q);
  EF : forall p w, value (E (F p)) w = value (F (E p)) w + 2%:R * value (Z p) w;
  ZF : forall p w, value (Z (F p)) w = value (F (Z p)) w - value (F p) w;
  E_one : forall w, value (E one) w = 0;
  F_one : forall w, value (F one) w = 0;
  E_Mplus : forall p w, value (E (Mplus p)) w = value (Mplus (E p)) w;
  Z_Mplus : forall p w, value (Z (Mplus p)) w = value (Mplus (Z p)) w + value (Mplus p) w;
  F_Mplus : forall p w, value (F (Mplus p)) w = value (Mplus (F p)) w - 2%:R * value (Mzero p) w;
  F_Mzero : forall p w, value (F (Mzero p)) w = value (Mzero (F p)) w + value (Mminus p) w;
  F_Mminus : forall p w, value (F (Mminus p)) w = value (Mminus (F p)) w;
  bar_antilinear : exists f, bar = conjugated f;
  bar_F : forall p w, value (bar (F p)) w = - value (E (bar p)) w;
  bar_Mplus : forall p w, value (bar (Mplus p)) w = value (Mbar (bar p)) w;
  bar_one : forall w, value (bar one) w = value one w;
  Mbar_one : forall w, value (Mbar one) w = value (Mminus one) w;
  Mbar_Mminus : forall p w, value (Mbar (Mminus p)) w = value (Mminus (Mbar p)) w }.

Variables (dot : vector -> vector -> C) (bar E F Z Mplus : vector -> vector) (one : vector).
Hypothesis S : spin_space dot bar E F Z Mplus one.
Local Notation V := (multiplet dot Mplus F one).
Let power j := iter j Mplus one.
Let lowest j := iter j (Mminus S) one.
Let lowered j k := iter k F (power j).

Lemma E_power j w : value (E (power j)) w = 0.
Proof.
elim: j w => [|j IH] w; first exact: (E_one S).
by rewrite /= (E_Mplus S) (linear0 (Mplus_linear S)).
Qed.

Lemma Z_lowered j k w : value (Z (lowered j k)) w = (j%:R - k%:R) * value (lowered j k) w.
Proof.
elim: k w => [|k IH] w /=; last by rewrite (ZF S) (linear1 (F_linear S) IH); ring.
elim: j w => [|j IH] w /=; last by rewrite (Z_Mplus S) (linear1 (Mplus_linear S) IH); ring.
have := EF S one w; rewrite (linear0 (E_linear S) (F_one S)) (linear0 (F_linear S) (E_one S)).
by rewrite add0r subrr mul0r => /esym/eqP; rewrite mulf_eq0 pnatr_eq0 => /eqP.
Qed.

Lemma E_lowered j k w :
  value (E (lowered j k.+1)) w = k.+1%:R * (j.*2%:R - k%:R) * value (lowered j k) w.
Proof.
rewrite -mul2n; elim: k w => [|k IH] w; rewrite [lowered j _.+1]iterS (EF S).
  by rewrite (Z_lowered j 0) (linear0 (F_linear S) (E_power j)); ring.
by rewrite (Z_lowered j k.+1) (linear1 (F_linear S) IH) /lowered /=; ring.
Qed.

Lemma lowered_Mplus p k w : value (iter k.+2 F (Mplus p)) w = value (Mplus (iter k.+2 F p)) w
  - 2%:R * k.+2%:R * value (Mzero S (iter k.+1 F p)) w
  - k.+2%:R * k.+1%:R * value (Mminus S (iter k F p)) w.
Proof.
have [F' e] := F_linear S; elim: k w => [|k IH] w.
  by rewrite /= e (F_Mplus S) -!e (F_Mplus S) (F_Mzero S); ring.
by rewrite iterS e IH -!e (F_Mplus S) (F_Mzero S) (F_Mminus S) /=; ring.
Qed.

Lemma F_lowest j w : value (F (lowest j)) w = 0.
Proof.
elim: j w => [|j IH] w; first exact: (F_one S).
by rewrite /= (F_Mminus S) (linear0 (Mminus_linear S)).
Qed.

Lemma bottom j w : value (lowered j j.*2) w = (- 1) ^+ j * j.*2`!%:R * value (lowest j) w.
Proof.
elim: j w => [|j IH] w; first by rewrite !mul1r.
have past w' : value (F (lowered j j.*2)) w' = 0 by rewrite (linear1 (F_linear S) IH) F_lowest mulr0.
rewrite doubleS [LHS]lowered_Mplus (linear0 (Mplus_linear S) (linear0 (F_linear S) past)).
rewrite (linear0 (Mzero_linear S) past) (linear1 (Mminus_linear S) IH) !factS !natrM exprS /=.
by move: ((- 1) ^+ j) (j.*2`!) (j.*2) => s f n; ring.
Qed.

Lemma bar_power j w : value (bar (power j)) w = value (lowest j) w.
Proof.
elim: j w => [|j IH] w; first exact: (bar_one S).
have [B' b] := Mbar_linear S; have [M' m] := Mminus_linear S.
rewrite /= (bar_Mplus S) b IH -b; elim: j w {IH} => [|j IH] w; first exact: (Mbar_one S).
by rewrite /= (Mbar_Mminus S) m IH -m.
Qed.

Lemma dot_right p q c r : (forall w, value q w = c * value r w) -> dot p q = c * dot p r.
Proof. by have [w e] := dot_linear S p; rewrite !e. Qed.

Lemma dot_left p q c r : (forall w, value q w = c * value r w) -> dot q p = c^* * dot r p.
Proof. by move=> /(dot_right p) e; rewrite -(dot_hermitian S) e rmorphM /= (dot_hermitian S). Qed.

Lemma FE_adjoint p q : dot (E p) q = dot p (F q).
Proof. by rewrite -(dot_hermitian S) -(EF_adjoint S) (dot_hermitian S). Qed.

Lemma Z_adjoint p q : dot (Z p) q = dot p (Z q).
Proof.
have twice a b : 2%:R * dot a (Z b) = dot (F a) (F b) - dot (E a) (E b).
  by rewrite (EF_adjoint S) FE_adjoint; have [w e] := dot_linear S a; rewrite !e (EF S); ring.
apply: (@mulfI _ 2%:R); first by rewrite pnatr_eq0.
by rewrite -(dot_hermitian S) -{1}conjC_nat -rmorphM !twice rmorphB /= !(dot_hermitian S).
Qed.

Let norm j := sqrtC (dot (power j) (power j)).
Fixpoint steps j k : C := if k is k'.+1 then ladder j.*2.+1 k * steps j k' else 1.

Lemma sign_real j : ((- 1) ^+ j)^* = (- 1) ^+ j :> C.
Proof. exact: rmorph_sign. Qed.

Lemma V_lowered j k w : value (V (j, k)) w = (- 1) ^+ j / norm j / steps j k * value (lowered j k) w.
Proof.
elim: k w => [|k IH] w; last first.
  rewrite [V _]iteriS value_scale (linear1 (F_linear S) IH) /= invfM.
  by move: ((- 1) ^+ j) (_^-1) (_^-1) (_^-1) => *; ring.
rewrite /multiplet /= !value_scale (dot_left _ (value_scale _ _)) (dot_right _ (value_scale _ _)).
by rewrite sign_real signrMK divr1 mulrCA mulrA.
Qed.

Lemma V_step j k w : value (V (j, k.+1)) w = (ladder j.*2.+1 k.+1)^-1 * value (F (V (j, k))) w.
Proof. exact: value_scale. Qed.

Lemma F_V j k w : (k <= j.*2)%N ->
  value (F (V (j, k))) w = ladder j.*2.+1 k.+1 * value (V (j, k.+1)) w.
Proof.
rewrite leq_eqVlt => /orP[/eqP->|kj]; last by rewrite V_step mulVKf // ladder_eq0 /= ltnS -ltnNge.
rewrite ladder_out // (linear1 (F_linear S) (V_lowered _ _)) (linear1 (F_linear S) (bottom _)).
by rewrite F_lowest !mulr0 mul0r.
Qed.

Lemma E_V j k w : (k <= j.*2)%N -> value (E (V (j, k))) w = ladder j.*2.+1 k * value (V (j, k.-1)) w.
Proof.
rewrite (linear1 (E_linear S) (V_lowered _ _)); case: k => [_|k kj].
  by rewrite E_power ladder0 mulr0 mul0r.
have l0 : ladder j.*2.+1 k.+1 != 0 :> C by rewrite ladder_eq0 /= ltnS -ltnNge.
rewrite E_lowered V_lowered /= invfM.
have -> : k.+1%:R * (j.*2%:R - k%:R) = ladder j.*2.+1 k.+1 ^+ 2 :> C.
  by rewrite ladder_sqr ?(leqW kj) //; move: (j.*2) => n; ring.
by move: ((- 1) ^+ j) (norm j)^-1 (steps j k)^-1 => *; field.
Qed.

Lemma Z_V j k w : value (Z (V (j, k))) w = (j%:R - k%:R) * value (V (j, k)) w.
Proof. by rewrite (linear1 (Z_linear S) (V_lowered _ _)) Z_lowered V_lowered mulrCA. Qed.

Lemma orthonormal j k j' k' : (k <= j.*2)%N -> (k' <= j'.*2)%N -> 0 < dot (power j) (power j) ->
  dot (V (j, k)) (V (j', k')) = ((j, k) == (j', k'))%:R.
Proof.
move=> + + positive; rewrite xpair_eqE; elim: k k' => [|k IH] k' kj kj'; last first.
  rewrite (dot_left _ (V_step _ _)) (EF_adjoint S) (dot_right _ (fun w => E_V w kj')).
  case: k' kj' => [_|k' kj']; first by rewrite ladder0 mul0r mulr0 andbF.
  rewrite IH ?(ltnW kj) ?(ltnW kj') // eqSS fmorphV /= ladder_real.
  case: andP => [[/eqP<- /eqP<-]|_]; last by rewrite !mulr0.
  by rewrite mulKf // ladder_eq0 /= ltnS -ltnNge.
case: k' kj' => [_|k' _]; last first.
  rewrite (dot_right _ (V_step _ _)) -FE_adjoint (dot_left _ (fun w => E_V w kj)).
  by rewrite ladder0 conjC0 mul0r mulr0 andbF.
rewrite andbT; case: eqP => [<-|/eqP jj].
  rewrite (dot_left _ (V_lowered _ _)) (dot_right _ (V_lowered _ _)) /= divr1 rmorphM /= sign_real.
  rewrite geC0_conj ?invr_ge0 ?sqrtC_ge0 ?ltW // -[dot _ _]sqrtCK -/(norm j).
  have : norm j != 0 by rewrite sqrtC_eq0 gt_eqF.
  by move: ((- 1) ^+ j) (sqrr_sign C j) (norm j) => s s2 n n0; field: s2.
have := Z_adjoint (V (j, 0%N)) (V (j', 0%N)).
rewrite (dot_left _ (Z_V _ _)) (dot_right _ (Z_V _ _)) !subr0 conjC_nat => /eqP.
by rewrite -subr_eq0 -mulrBl mulf_eq0 subr_eq0 eqr_nat (negPf jj) => /eqP.
Qed.

Lemma steps_bottom j : steps j j.*2 = j.*2`!%:R.
Proof.
have square k : (k <= j.*2)%N -> 0 <= steps j k /\ steps j k ^+ 2 = (k`! * j.*2 ^_ k)%:R.
  elim: k => [|k IH /ltnW/IH[s0 s2]] /=; first by rewrite expr1n ler01.
  split; first by rewrite mulr_ge0 ?ladder_ge0.
  by rewrite exprMn s2 sqrtCK -natrM factS ffactnSr subSS; congr _%:R; lia.
have [s0 s2] := square _ (leqnn _).
by apply: eq_by_squares; rewrite ?ler0n // s2 ffactnn natrM.
Qed.

Lemma bar_V j k w : (k <= j.*2)%N -> 0 < dot (power j) (power j) ->
  value (bar (V (j, k))) w = (- 1) ^+ (j + k) * value (V (j, (j.*2 - k)%N)) w.
Proof.
have antilinear p c q : (forall w, value p w = c * value q w) ->
    forall w, value (bar p) w = c^* * value (bar q) w.
  by have [f ->] := bar_antilinear S => e w'; rewrite !value_conjugated e rmorphM.
move=> + positive; elim: k w => [|k IH] w kj.
  rewrite (antilinear _ _ _ (V_lowered _ _)) bar_power subn0 addn0 V_lowered bottom steps_bottom /=.
  rewrite divr1 rmorphM /= sign_real fmorphV /= geC0_conj ?sqrtC_ge0 ?ltW //.
  have f0 : j.*2`!%:R != 0 :> C by rewrite pnatr_eq0 -lt0n fact_gt0.
  have := sqrr_sign C j; move: ((- 1) ^+ j) (norm j)^-1 (_%:R) f0 => s n f f0 s2.
  by field: s2.
rewrite (antilinear _ _ _ (V_step _ _)) (bar_F S).
rewrite (linear1 (E_linear S) (fun w => IH w (ltnW kj))) E_V ?leq_subr // fmorphV /= ladder_real.
have -> : ladder j.*2.+1 (j.*2 - k) = ladder j.*2.+1 k.+1 :> C.
  by rewrite /ladder mulnC subSS; congr (sqrtC (_ * _)%:R); lia.
have l0 : ladder j.*2.+1 k.+1 != 0 :> C by rewrite ladder_eq0 /= ltnS -ltnNge.
by rewrite addnS exprS subnS; move: ((- 1) ^+ _) => s; field.
Qed.

End Multiplets.
