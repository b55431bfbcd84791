(* The three-term recurrence of the 6j symbol. The combination of three of Racah's terms is a
   difference G(k + 1) - G(k), and G vanishes at both ends of the sum. *)
From SpinOracle Require Import Sums Factorials.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Section SixJ.
Context {C : numClosedFieldType}.
Local Notation r := (@reciprocal C).

Definition term (a1 a2 a3 a4 b1 b2 b3 : int) (k : nat) : C :=
  (- 1) ^+ k * k.+1`!%:R * (r (k%:Z - a1) * r (k%:Z - a2) * r (k%:Z - a3) * r (k%:Z - a4))
  * (r (b1 - k%:Z) * r (b2 - k%:Z) * r (b3 - k%:Z)).

Lemma term_out (a1 a2 a3 a4 b1 b2 b3 : int) (k : nat) :
  ~~ [&& a1 <= k, a2 <= k, a3 <= k, a4 <= k, k%:Z <= b1, k%:Z <= b2 & k%:Z <= b3] ->
  term a1 a2 a3 a4 b1 b2 b3 k = 0.
Proof.
rewrite /term !negb_and -!ltNge -![_ < k%:Z]subr_lt0 -![k%:Z < _]subr_lt0.
by do 6?case/orP; move=> /reciprocal_out->; rewrite !(mulr0, mul0r).
Qed.

(* Zeilberger's certificate, found by computer algebra. Nothing rests on how it was found. *)
Definition certificate (a b c d e f k : C) : C :=
  let k1 := k - (a + b + c) / 2%:R in let k4 := k - (d + e + c) / 2%:R in
  - (c + 2%:R) * (c + d + e + 2%:R) * (b - d - f - 2%:R) * (a - e - f - 2%:R) * (a + b - c + 2%:R)
  - 4%:R * (c + 2%:R) * k1
    * (c * (a * b - a * d - b * e + d * e + (f + 2%:R) * (c + f + 2%:R))
       - (f + 2%:R) * (a + b + 2%:R) * (d + e + 2%:R))
  - 8%:R * k1 * k4
    * (c * (a * d + b * e + a + b + d + e - c * f - c - 2%:R * f) + (a + b + 2%:R) * (d + e + 2%:R)).

Lemma certified (a b c d e f : nat) (k : C) :
  let half (n : nat) := n%:R / 2%:R in
  let k1 := k - half (a + b + c)%N in let k4 := k - half (d + e + c)%N in
  let k2 := half (a + c + d + f)%N - k in let k3 := half (b + c + e + f)%N - k in
  let P := certificate a%:R b%:R c%:R d%:R e%:R f%:R in
  c%:R * down a b c.+2 d e * ((k1 + 1) * k1 * (k4 + 1) * k4)
  + here a b c d e f * ((k1 + 1) * (k4 + 1) * (k2 + 1) * (k3 + 1))
  + c.+2%:R * up a b c d e * ((k2 + 1) * k2 * (k3 + 1) * k3)
  = - P (k + 1) * ((k + 2%:R) * (half (a + b + d + e)%N - k) * (k2 + 1) * (k3 + 1))
    - P k * ((k - half (a + e + f)%N) * (k - half (d + b + f)%N) * (k1 + 1) * (k4 + 1)).
Proof. by rewrite /certificate /up /down /here /=; field. Qed.

Lemma term_recurrence (a b c d e f a1 a2 a3 a4 b1 b2 b3 : nat) :
  (a1.*2 = a + b + c -> a2.*2 = a + e + f -> a3.*2 = d + b + f -> a4.*2 = d + e + c ->
   b1.*2 = a + b + d + e -> b2.*2 = a + c + d + f -> b3.*2 = b + c + e + f ->
  let R (s : int) := (\sum_(k <- iota 0 b1.+1)
    term (a1%:Z + s) a2 a3 (a4%:Z + s) b1 (b2%:Z + s) (b3%:Z + s) k)%R in
  (c%:R * down a b c.+2 d e * R 1 + here a b c d e f * R 0 + c.+2%:R * up a b c d e * R (- 1) = 0)%R)%N.
Proof.
move=> A1 A2 A3 A4 B1 B2 B3 R; rewrite {}/R !mulr_sumr -!big_split.
pose G k := certificate a%:R b%:R c%:R d%:R e%:R f%:R k%:R
  * term a1 (a2%:Z + 1) (a3%:Z + 1) a4 b1 (b2%:Z + 1) (b3%:Z + 1) k.
rewrite (eq_bigr (fun k => G k.+1 - G k)) => [|k _].
  by rewrite sumrB sum_shift ?subrr // /G term_out ?mulr0 //; lia.
have half n m : n.*2 = m -> m%:R / 2%:R = n%:R :> C by move=> <-; rewrite -muln2; field.
have := @certified a b c d e f k%:R; cbv beta zeta.
rewrite (half _ _ A1) (half _ _ A2) (half _ _ A3) (half _ _ A4) (half _ _ B1) (half _ _ B2) (half _ _ B3).
rewrite {}/G [k.+1%:R]mulrSr; move: (certificate _ _ _ _ _ _ _) (certificate _ _ _ _ _ _ _) => P' P.
move: (c%:R * _) (here _ _ _ _ _ _) (c.+2%:R * _) => x y z {A1 A2 A3 A4 B1 B2 B3 half}.
set t := term (a1%:Z - 1) a2 a3 (a4%:Z - 1) b1 (b2%:Z + 1) (b3%:Z + 1) k.
move=> /(congr1 ( *%R t)) /=; rewrite {}/t /term (factS k.+1) natrM exprS !addr0.
have once u v : v - u == 1 -> r u = v%:~R * r v by move=> uv; apply: reciprocal_step; lia.
have same u v : v == u -> r u = r v by move=> /eqP->.
rewrite (once (k%:Z - (a1%:Z + 1)) (k%:Z - a1%:Z)) 1?(once (k%:Z - (a4%:Z + 1)) (k%:Z - a4%:Z)); try lia.
rewrite (once (k%:Z - a1%:Z) (k%:Z - (a1%:Z - 1))) 1?(once (k%:Z - a4%:Z) (k%:Z - (a4%:Z - 1))); try lia.
rewrite (same (k.+1%:Z - a1%:Z) (k%:Z - (a1%:Z - 1))) 1?(same (k.+1%:Z - a4%:Z) (k%:Z - (a4%:Z - 1))); try lia.
rewrite (once (k%:Z - (a2%:Z + 1)) (k%:Z - a2%:Z)) 1?(once (k%:Z - (a3%:Z + 1)) (k%:Z - a3%:Z)); try lia.
rewrite (same (k.+1%:Z - (a2%:Z + 1)) (k%:Z - a2%:Z)) 1?(same (k.+1%:Z - (a3%:Z + 1)) (k%:Z - a3%:Z)); try lia.
rewrite (once (b2%:Z - 1 - k%:Z) (b2%:Z - k%:Z)) 1?(once (b3%:Z - 1 - k%:Z) (b3%:Z - k%:Z)); try lia.
rewrite (same (b2%:Z + 1 - k.+1%:Z) (b2%:Z - k%:Z)) 1?(same (b3%:Z + 1 - k.+1%:Z) (b3%:Z - k%:Z)); try lia.
rewrite (once (b2%:Z - k%:Z) (b2%:Z + 1 - k%:Z)) 1?(once (b3%:Z - k%:Z) (b3%:Z + 1 - k%:Z)); try lia.
rewrite (once (b1%:Z - k.+1%:Z) (b1%:Z - k%:Z)); last by lia.
do 7![move: (r _) => ?]; move: ((- 1) ^+ k) (k.+1`!%:R) => sign fact e'.
by apply: etrans (etrans e' _); ring.
Qed.

Lemma racah_sumE a b c d e f : racah_sum a b c d e f
  = \sum_(k <- iota 0 (a + b + d + e)./2.+1) term (a + b + c)./2 (a + e + f)./2 (d + b + f)./2
      (d + e + c)./2 (a + b + d + e)./2 (a + c + d + f)./2 (b + c + e + f)./2 k.
Proof. by apply: eq_bigr => k _; rewrite factorialE !overE. Qed.

Lemma triadP a b c : triad a b c -> exists x y z, [/\ a = y + z, b = x + z & c = x + y]%N.
Proof.
by rewrite /triad => t; exists ((a + b + c)./2 - a)%N, ((a + b + c)./2 - b)%N, ((a + b + c)./2 - c)%N; split; lia.
Qed.

Lemma triangle_ge0 a b c : 0 <= triangle a b c :> C.
Proof. by rewrite /triangle !factorialE ?(sqrtC_ge0, mulr_ge0, invr_ge0, ler0n). Qed.

Lemma triangle_sqr x y z :
  triangle (y + z) (x + z) (x + y) ^+ 2 = x`!%:R * y`!%:R * z`!%:R / (x + y + z).+1`!%:R :> C.
Proof. by rewrite sqrtCK !factorialE; congr (_`!%:R * _`!%:R * _`!%:R / _`!%:R); lia. Qed.

Lemma triangle_step a b c : triad a b c -> triad a b c.+2 ->
  let u : C := (a + b).+2%:R ^+ 2 - c.+2%:R ^+ 2 in let v : C := c.+2%:R ^+ 2 - (a%:R - b%:R) ^+ 2 in
  [/\ 0 <= u, 0 <= v & triangle a b c.+2 ^+ 2 * u = triangle a b c ^+ 2 * v].
Proof.
move=> /triadP[x [y [[|z] [-> -> ->]]]]; first by rewrite /triad; lia.
move=> _ u v; have -> : u = (4 * z.+1 * (x + y + z).+3)%:R by rewrite /u; ring.
have -> : v = (4 * x.+1 * y.+1)%:R by rewrite /v; ring.
split; rewrite ?ler0n // triangle_sqr -!addSnnS -addSn -addnS triangle_sqr.
rewrite !(addSn, addnS) (factS x) (factS y) (factS z) (factS _.+2).
move: (_.+2`!) (@fact_neq0 C (x + y + z).+2) => n n0.
have : (x + y + z).+3%:R != 0 :> C by rewrite pnatr_eq0.
by move: (_.+3) => s s0; rewrite !natrM; field; rewrite s0 n0.
Qed.

Lemma triangles_step a b c d e : triad a b c -> triad a b c.+2 -> triad d e c -> triad d e c.+2 ->
  let E := sqrtC (up a b c.+2 d e * down a b c.+2 d e) in
  let D c : C := triangle a b c * triangle d e c in
  E * D c.+2 = down a b c.+2 d e * D c /\ E * D c = up a b c.+2 d e * D c.+2.
Proof.
move=> /triangle_step/[apply]-[u0 v0 e1] /triangle_step/[apply]-[u0' v0' e2] E D.
have U0 : 0 <= up a b c.+2 d e :> C by apply: mulr_ge0.
have V0 : 0 <= down a b c.+2 d e :> C by apply: mulr_ge0.
have D0 n : 0 <= D n by rewrite mulr_ge0 ?triangle_ge0.
have E0 : 0 <= E by rewrite sqrtC_ge0 mulr_ge0.
have balance : up a b c.+2 d e * D c.+2 ^+ 2 = down a b c.+2 d e * D c ^+ 2.
  by rewrite !(mulrC _ (D _ ^+ 2)) /D 2!exprMn mulrACA e1 e2 mulrACA.
split; apply: eq_by_squares; try exact: mulr_ge0; rewrite exprMn [RHS]exprMn sqrtCK.
  by rewrite mulrAC balance mulrAC.
by rewrite -mulrA -balance mulrA.
Qed.

Variables a b d e f : nat.
Hypotheses (aef : triad a e f) (dbf : triad d b f).
Local Notation racah c := (@racah_sum C a b c d e f).
Local Notation symbol c := (@six_j C a b c d e f).

Lemma racah_recurrence c : triad a b c -> triad d e c ->
  c%:R * down a b c.+2 d e * racah c.+2 + here a b c d e f * racah c
  + c.+2%:R * up a b c d e * (if c is c'.+2 then racah c' else 0) = 0.
Proof.
move: aef dbf => /and4P[_ _ _ p2] /and4P[_ _ _ p3] /and4P[_ _ _ p1] /and4P[_ _ _ p4].
rewrite -[RHS](@term_recurrence a b c d e f (a + b + c)./2 (a + e + f)./2 (d + b + f)./2
  (d + e + c)./2 (a + b + d + e)./2 (a + c + d + f)./2 (b + c + e + f)./2); try lia.
congr (_ * _ + _ * _ + _ * _); rewrite ?racah_sumE.
- by apply: eq_bigr => k _; rewrite !(addnS, addSn) -!PoszD !addn1.
- by apply: eq_bigr => k _; rewrite !addr0.
case: c p1 p4 => [|[|c]] p1 p4; try by rewrite big1 // => k _; apply: term_out; lia.
have pred n : n.+2./2%:Z - 1 = n./2 by lia.
by rewrite racah_sumE; apply: eq_bigr => k _; rewrite !(addnS, addSn) !pred.
Qed.

Lemma six_jE c : ~~ odd (a + b + c) ->
  symbol c = triangle a b c * triangle d e c * (triangle a e f * triangle d b f) * racah c
  /\ (~~ (triad a b c && triad d e c) -> racah c = 0).
Proof.
move=> p1; have out : ~~ (triad a b c && triad d e c) -> racah c = 0.
  move=> out; rewrite racah_sumE big1 // => k _; apply: term_out.
  by move: aef dbf out => /and4P[_ _ _ p2] /and4P[_ _ _ p3]; rewrite /triad; lia.
split=> //; rewrite /six_j aef dbf /=; case: ifPn => // /out->.
by rewrite mulr0.
Qed.

Lemma symbol_recurrence c : triad a b c -> triad d e c ->
  let E c := sqrtC (up a b c d e * down a b c d e) in
  c%:R * E c.+2 * symbol c.+2 + here a b c d e f * symbol c
  + c.+2%:R * E c * (if c is c'.+2 then symbol c' else 0) = 0.
Proof.
move=> abc dec E; have /and4P[_ _ _ even] := abc.
pose D : C := triangle a b c * triangle d e c * (triangle a e f * triangle d b f).
rewrite -[RHS](mulr0 D) -[X in D * X](racah_recurrence abc dec) [RHS]mulrDr [D * (_ + _)]mulrDr.
congr (_ + _ + _).
- have [|-> out] := @six_jE c.+2; first by rewrite !addnS /= negbK.
  case: (boolP (triad a b c.+2 && triad d e c.+2)) => [/andP[abc' dec']|/out->]; last by rewrite !mulr0.
  have [step _] := triangles_step abc abc' dec dec'.
  by rewrite -mulrA (mulrA (E _)) (mulrA (E _)) step /D; ring.
- by have [-> _] := six_jE even; rewrite mulrCA.
case: c abc dec even @D => [|[|c]] abc dec even D; rewrite ?mulr0 //.
have [|-> out] := @six_jE c; first by move: even; rewrite !addnS /= negbK.
case: (boolP (triad a b c && triad d e c)) => [/andP[abc' dec']|/out->]; last by rewrite !mulr0.
have [_ step] := triangles_step abc' abc dec' dec.
by rewrite -mulrA (mulrA (E _)) (mulrA (E _)) step /D; ring.
Qed.

End SixJ.
