(* The Clebsch-Gordan coefficients obey the ladder recurrences, and so they are orthonormal. *)
From SpinOracle Require Import Sums Factorials.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Section ClebschGordan.
Context {C : numClosedFieldType}.
Local Notation B := (@binomial C).

(* The engine's sum, with x = j1 - m1 and t = j2 + m2 any integers. *)
Definition S n p q (x t : int) : C :=
  \sum_(k <- iota 0 n.+1) (- 1) ^+ k * B n k * B p (x - k%:Z) * B q (t - k%:Z).

Lemma S0 (p q : nat) (x t : int) : S 0 p q x t = B p x * B q t.
Proof. by rewrite /S big_seq1 binomialE !mul1r !subr0. Qed.

Lemma S_pascal (n p q : nat) (x t : int) : S n.+1 p q x t = S n p q x t - S n p q (x - 1) (t - 1).
Proof.
rewrite /S; under eq_bigr do rewrite pascal mulrDr !mulrDl.
rewrite big_split /=; congr (_ + _).
  rewrite -/(iota 0 n.+2) -/(iota 0 n.+1) -(addn1 n.+1) iotaD big_cat big_seq1 /=.
  by rewrite (@binomial_out _ n) ?(mulr0, mul0r, addr0) //; lia.
rewrite -/(iota 0 n.+1) big_cons (@binomial_out _ n) // mulr0 !mul0r add0r.
rewrite -/(iota 1 n.+1) (iotaDl 1 0) big_map -sumrN; apply: eq_bigr => k _.
by rewrite add1n exprS mulN1r !mulNr; congr (- (_ * B _ _ * B _ _ * B _ _)); lia.
Qed.

Lemma S_out (n p q : nat) (x t : int) :
  ~~ [&& 0 <= x <= (n + p)%N, 0 <= t <= (n + q)%N & - q%:Z <= x - t <= p] -> S n p q x t = 0.
Proof.
move=> out; apply: big1_seq => k /andP[_]; rewrite mem_iota => kn.
case: (boolP (0 <= x - k%:Z <= p)) => [xp|/binomial_out->]; last by rewrite mulr0 mul0r.
by rewrite (@binomial_out _ q) ?mulr0 //; lia.
Qed.

Lemma S_lower (n p q : nat) (x t : int) : (x + q%:Z - t)%:~R * S n p q x t
  = ((n + p)%N%:Z - x + 1)%:~R * S n p q (x - 1) t + (t + 1)%:~R * S n p q x (t + 1).
Proof.
elim: n x t => [|n IH] x t; last by rewrite !S_pascal mulrBr IH
  (_ : x + q%:Z - t = x - 1 + q%:Z - (t - 1)) ?IH ?subrK ?addrK; ring.
have := @absorb C p (x - 1); rewrite !S0 subrK => ex.
rewrite (mulrCA (t + 1)%:~R) absorb (_ : _ - x + 1 = p%:Z - (x - 1)); last by lia.
by rewrite (mulrA (p%:Z - _)%:~R) -ex; ring.
Qed.

Lemma S_raise (n p q : nat) (x t : int) : (p%:Z - x + t)%:~R * S n p q x t
  = (x + 1)%:~R * S n p q (x + 1) t + ((n + q)%N%:Z - t + 1)%:~R * S n p q x (t - 1).
Proof.
elim: n x t => [|n IH] x t; last by rewrite !S_pascal mulrBr IH
  (_ : p%:Z - x + t = p%:Z - (x - 1) + (t - 1)) ?IH ?subrK ?addrK; ring.
have := @absorb C q (t - 1); rewrite !S0 subrK => et.
rewrite [X in _ = X + _]mulrA absorb (_ : _ - t + 1 = q%:Z - (t - 1)); last by lia.
by rewrite [X in _ = _ + X]mulrCA -et; ring.
Qed.

(* 1 over the root of a binomial coefficient, and 0 outside its row. *)
Definition rho m x : C := sqrtC (binom m x)^-1.

Lemma rho_ge0 m x : 0 <= rho m x.
Proof. by rewrite sqrtC_ge0 invr_ge0 binomE ler0n. Qed.

Lemma rho_out m x : (m < x)%N -> rho m x = 0.
Proof. by move=> mx; rewrite /rho binomE bin_small // invr0 sqrtC0. Qed.

Lemma rho_step m x : (x < m)%N ->
  ladder m.+1 x.+1 * rho m x.+1 = x.+1%:R * rho m x /\ ladder m.+1 x.+1 * rho m x = (m - x)%:R * rho m x.+1.
Proof.
move=> xm; have x0 : x.+1%:R != 0 :> C by rewrite pnatr_eq0.
have m0 : (m - x)%:R != 0 :> C by rewrite pnatr_eq0 subn_eq0 -ltnNge.
have b0 : 'C(m, x)%:R != 0 :> C by rewrite pnatr_eq0 -lt0n bin_gt0 ltnW.
have next : 'C(m, x.+1)%:R = (m - x)%:R * 'C(m, x)%:R / x.+1%:R :> C.
  by rewrite -natrM -mul_bin_left natrM mulrC mulKf.
split; apply: eq_by_squares; rewrite ?mulr_ge0 ?ladder_ge0 ?rho_ge0 ?ler0n //.
all: rewrite !exprMn !sqrtCK !binomE next subSS natrM.
all: by move: (x.+1%:R) ((m - x)%:R) ('C(m, x)%:R) x0 m0 b0 => u v w u0 v0 w0; field; rewrite u0 v0 w0.
Qed.

Lemma rho_up m x s : (x = m -> s = 0) -> ladder m.+1 x.+1 * (rho m x.+1 * s) = x.+1%:R * (rho m x * s).
Proof.
case: (ltngtP x m) => [/rho_step[e _] _|mx _|_ ->] //; rewrite ?mulr0 // !mulrA ?e //.
by rewrite !rho_out ?mulr0 // ltnW.
Qed.

Lemma rho_down m x s : ladder m.+1 x.+1 * (rho m x * s) = (m%:R - x%:R) * (rho m x.+1 * s).
Proof.
rewrite !mulrA; case: (ltnP x m) => [xm|mx]; first by have [_ ->] := rho_step xm; rewrite natrB // ltnW.
by rewrite ladder_out // (@rho_out m x.+1) // !(mul0r, mulr0).
Qed.

Lemma vandermonde p q n :
  (\sum_(x <- iota 0 n.+1) 'C(p + (n - x), n - x) * 'C((q + x).-1, x) = 'C(n + p + q, n))%N.
Proof.
have peel m r : (\sum_(x <- iota 0 m.+1) 'C(p + (m - x), m - x) * 'C((r + x).-1, x)
    = 'C(p + m, m) + \sum_(x <- iota 0 m) 'C(p + (m - x.+1), m - x.+1) * 'C(r + x, x.+1))%N.
  rewrite /= big_cons subn0 bin0 muln1 (iotaDl 1 0) big_map; congr (_ + _)%N.
  by apply: eq_bigr => x _; rewrite add1n addnS.
elim: q n => [|q IHq] n.
  by rewrite peel big1 ?addn0 1?addnC // => x _; rewrite (@bin_small x) ?muln0.
elim: n => [|n IHn]; first by rewrite peel big_nil !bin0.
rewrite addnS binS -IHq addSn addSn -addnS -IHn (peel n.+1) (peel n.+1) -addnA -big_split.
by congr (_ + _)%N; apply: eq_bigr => x _; rewrite subSS addSn binS mulnDr.
Qed.

Variables a b : nat.

Section OneMultiplet.
Variable n : nat.
Hypotheses (na : (n <= a)%N) (nb : (n <= b)%N).
Local Notation c := (a + b - n.*2)%N.
Local Notation s := (@cg_sum C a b n).
Local Notation cg := (@cg C a b n).

Lemma cg_sumE x y : s x y = S n (a - n) (b - n) x (b%:Z - y%:Z).
Proof.
rewrite /cg_sum; case: leqP => [yb|out]; last by rewrite S_out //; lia.
by apply: eq_bigr => k _; rewrite /binom !chooseE subr0 (subzn yb).
Qed.

Lemma cg_sum_out x y : ~~ [&& x <= a, y <= b & n <= x + y <= n + c]%N -> s x y = 0.
Proof. by move=> out; rewrite cg_sumE S_out //; lia. Qed.

Lemma cg_sum_lower x y : (x%:R + y%:R - n%:R) * s x y
  = (if x is x'.+1 then (a%:R - x'%:R) * s x' y else 0) + (if y is y'.+1 then (b%:R - y'%:R) * s x y' else 0).
Proof.
rewrite cg_sumE (_ : _ - n%:R = (x%:Z + (b - n)%N%:Z - (b%:Z - y%:Z))%:~R); last by rewrite -subzn //; ring.
rewrite S_lower !subnKC //; congr (_ + _).
  case: x => [|x]; first by rewrite S_out ?mulr0.
  by rewrite cg_sumE; congr (_ * S _ _ _ _ _); [ring | lia].
case: y => [|y]; first by rewrite S_out ?mulr0 //; lia.
by rewrite cg_sumE; congr (_ * S _ _ _ _ _); [ring | lia].
Qed.

Lemma cg_sum_raise x y :
  (a%:R + b%:R - n%:R - x%:R - y%:R) * s x y = x.+1%:R * s x.+1 y + y.+1%:R * s x y.+1.
Proof.
rewrite !cg_sumE (_ : _ - y%:R = ((a - n)%N%:Z - x%:Z + (b%:Z - y%:Z))%:~R); last by rewrite -subzn //; ring.
by rewrite S_raise !subnKC //; congr (_ * S _ _ _ _ _ + _ * S _ _ _ _ _); try lia; ring.
Qed.

Definition K : C := sqrtC (binom a n * binom b n / binom (n + c).+1 n).

Lemma cgE z x y : cg z x y = (x + y == n + z)%N%:R * K * (rho c z * (rho a x * (rho b y * s x y))).
Proof.
rewrite /Definitions.cg na nb /=; case: eqP => _ /=; last by rewrite !mul0r.
case: (leqP x a) => [_|/rho_out->] /=; last by rewrite !(mul0r, mulr0).
case: (leqP y b) => [_|/rho_out->] /=; last by rewrite !(mul0r, mulr0).
case: (leqP z c) => [_|/rho_out->] /=; last by rewrite !(mul0r, mulr0).
rewrite (_ : sqrtC _ = K * rho c z * rho a x * rho b y); first by ring.
apply: eq_by_squares; rewrite /K /rho !binomE ?(sqrtC_ge0, mulr_ge0, invr_ge0, ler0n) //.
by rewrite !exprMn !sqrtCK !invfM; move: (_^-1) (_^-1) (_^-1) (_^-1) => *; ring.
Qed.

Lemma cg_lower z x y :
  ladder c.+1 z.+1 * cg z.+1 x y = ladder a.+1 x * cg z x.-1 y + ladder b.+1 y * cg z x y.-1.
Proof.
pose G := (x + y == n + z.+1)%N%:R * K * rho c z * rho a x * rho b y.
transitivity (G * ((x%:R + y%:R - n%:R) * s x y)).
  rewrite cgE /G; case: eqP => [e|_]; last by rewrite !(mul0r, mulr0).
  rewrite mulrCA rho_up => [|zc]; last by rewrite cg_sum_out ?mulr0 //; lia.
  by rewrite -natrD e /=; ring.
rewrite cg_sum_lower mulrDr {}/G; congr (_ + _).
  case: x => [|x]; first by rewrite ladder0 mulr0 mul0r.
  rewrite cgE addSn addnS eqSS [RHS]mulrCA [X in _ = _ * X]mulrCA rho_down /=.
  by move: (_ == _)%:R => ?; ring.
case: y => [|y]; first by rewrite ladder0 mulr0 mul0r.
rewrite cgE !addnS eqSS 3!(mulrCA (ladder _ _)) rho_down /=.
by move: (_ == _)%:R => ?; ring.
Qed.

Lemma cg_raise z x y :
  ladder c.+1 z * cg z.-1 x y = ladder a.+1 x.+1 * cg z x.+1 y + ladder b.+1 y.+1 * cg z x y.+1.
Proof.
pose G := ((x + y).+1 == n + z)%N%:R * K * rho c z * rho a x * rho b y.
transitivity (G * ((a%:R + b%:R - n%:R - x%:R - y%:R) * s x y)).
  rewrite {}/G; case: z => [|z].
    rewrite ladder0 mul0r; case: eqP => [e|_]; last by rewrite !mul0r.
    by rewrite cg_sum_out ?mulr0 //; lia.
  rewrite cgE addnS eqSS mulrCA rho_down /=; case: eqP => [e|_]; last by rewrite !mul0r.
  have -> : c%:R - z%:R = (c%:Z - z%:Z)%:~R :> C by rewrite rmorphB.
  by rewrite (_ : c%:Z - z%:Z = a%:Z + b%:Z - n%:Z - x%:Z - y%:Z) /=; [ring | lia].
rewrite cg_sum_raise !cgE {}/G addSn addnS; move: (_ == _)%:R => e.
rewrite !(mulrCA (ladder a.+1 _) (e * K)) (mulrCA (ladder a.+1 _) (rho c z)).
rewrite (mulrCA (ladder b.+1 _) (e * K)) (mulrCA (ladder b.+1 _) (rho c z)) (mulrCA (ladder b.+1 _)).
by rewrite !rho_up => [|yb|xa]; [ring | rewrite cg_sum_out ?mulr0 //; lia ..].
Qed.

Lemma cg_sum_top x : (x <= n)%N -> s x (n - x) = (- 1) ^+ x * 'C(n, x)%:R.
Proof.
move=> xn; rewrite cg_sumE /S (bigD1_seq x) ?iota_uniq ?mem_iota //= big1 => [|k kx].
  rewrite subrr (_ : _ - x%:Z = (b - n)%N); last by lia.
  by rewrite !binomialE bin0 binn !mulr1 addr0.
case: (ltnP x k) => h; first by rewrite (@binomial_out _ (a - n)) ?mulr0 ?mul0r //; lia.
by rewrite (@binomial_out _ (b - n)) ?mulr0 //; lia.
Qed.

Lemma cg_phase : 0 < cg 0 0 n.
Proof.
have := cg_sum_top (leq0n n); rewrite cgE subn0 addnC eqxx => ->; rewrite bin0 !mulr1 mul1r /K /rho !binomE.
by rewrite ?(sqrtC_gt0, mulr_gt0, invr_gt0, ltr0n, bin_gt0) //; lia.
Qed.

Lemma cg_top_norm : \sum_(x <- iota 0 a.+1) \sum_(y <- iota 0 b.+1) cg 0 x y * cg 0 x y = 1.
Proof.
have whole : 'C((n + c).+1, n)%:R != 0 :> C by rewrite pnatr_eq0 -lt0n bin_gt0; lia.
rewrite -(mulVf whole) [X in _ * 'C(X, _)%:R](_ : _ = n + (a - n) + (b - n).+1)%N; last by lia.
rewrite -vandermonde natr_sum mulr_sumr (_ : a.+1 = n.+1 + (a - n))%N; last by lia.
rewrite iotaD big_cat (@big1_seq _ _ _ _ (iota (0 + n.+1) _)) ?Monoid.mulm1 => [|x /andP[_]]; last first.
  rewrite mem_iota => nx; apply: big1 => y _.
  by rewrite cgE (_ : (_ == _) = false) ?mul0r //; lia.
apply: eq_big_seq => x; rewrite mem_iota ltnS => /andP[_ xn].
rewrite (bigD1_seq (n - x)%N) ?iota_uniq ?mem_iota //; last by lia.
rewrite big1 ?Monoid.mulm1 => [|y yx]; last by rewrite cgE (_ : (_ == _) = false) ?mul0r //; lia.
rewrite cgE subnKC // addn0 eqxx cg_sum_top // -expr2 mul1r !exprMn !sqrtCK sqrr_sign !binomE bin0.
move: ('C(_.+1, n)%:R) whole => whole w0; rewrite natrM addSn /= !binomial_factorials; try lia.
rewrite !addnK (_ : a - n + (n - x) = a - x)%N; last by lia.
rewrite (_ : b - (n - x) = b - n + x)%N; last by lia.
by field; rewrite ?w0 !fact_neq0.
Qed.

End OneMultiplet.

Local Notation cg := (@cg C a b).
Let overlap n z n' z' := \sum_(x <- iota 0 a.+1) \sum_(y <- iota 0 b.+1) cg n z x y * cg n' z' x y.

Lemma overlap_step n z n' z' : (n <= minn a b)%N -> (n' <= minn a b)%N ->
  ladder (a + b - n.*2).+1 z.+1 * overlap n z.+1 n' z' = ladder (a + b - n'.*2).+1 z' * overlap n z n' z'.-1.
Proof.
rewrite !leq_min => /andP[na nb] /andP[na' nb']; rewrite /overlap !mulr_sumr.
under eq_bigr do (rewrite mulr_sumr; under eq_bigr do rewrite mulrA cg_lower // mulrDl).
under [RHS]eq_bigr do (rewrite mulr_sumr; under eq_bigr do rewrite mulrCA cg_raise // mulrDr).
under eq_bigr do rewrite big_split; under [RHS]eq_bigr do rewrite big_split.
rewrite !big_split; congr (_ + _); first rewrite exchange_big [RHS]exchange_big.
all: apply: eq_bigr => k _; rewrite -[LHS]sum_shift ?ladder0 ?(ladder_out (leqnn _)) ?mul0r //.
all: by apply: eq_bigr => l _; rewrite mulrCA mulrA.
Qed.

Lemma cg_orthonormal n z n' z' : (n <= minn a b)%N -> (n' <= minn a b)%N ->
  (z <= a + b - n.*2)%N -> (z' <= a + b - n'.*2)%N ->
  \sum_(x <- iota 0 a.+1) \sum_(y <- iota 0 b.+1) cg n z x y * cg n' z' x y = ((n, z) == (n', z'))%:R.
Proof.
move=> nab nab'; rewrite -/(overlap n z n' z') xpair_eqE.
have l0 c k : (k < c)%N -> ladder c.+1 k.+1 != 0 :> C by rewrite ladder_eq0; lia.
elim: z z' => [|z IH] z' zc zc'; last first.
  apply: (mulfI (l0 _ _ zc)); rewrite overlap_step //.
  case: z' zc' => [_|z' zc']; first by rewrite ladder0 andbF mul0r mulr0.
  rewrite IH ?(ltnW zc) ?(ltnW zc') // eqSS.
  by case: andP => [[/eqP-> /eqP->]|_]; rewrite ?mulr0.
case: z' zc' => [_|z' zc']; last first.
  have -> : overlap n 0 n' z'.+1 = overlap n' z'.+1 n 0.
    by do 2![apply: eq_bigr => ? _]; rewrite mulrC.
  by apply: (mulfI (l0 _ _ zc')); rewrite overlap_step // ladder0 andbF mul0r mulr0.
move: nab nab'; rewrite andbT !leq_min => /andP[na nb] /andP[na' nb'].
case: eqP => [<-|nn]; first exact: cg_top_norm.
do 2![apply: big1 => ? _]; rewrite !cgE // !addn0.
by case: eqP => [->|_]; rewrite ?mul0r // (introF eqP nn) !mul0r mulr0.
Qed.

Lemma cg_complete x y x' y' : (x <= a)%N -> (y <= b)%N -> (x' <= a)%N -> (y' <= b)%N ->
  \sum_(n <- iota 0 (minn a b).+1) \sum_(z <- iota 0 (a + b - n.*2).+1) cg n z x y * cg n z x' y'
  = ((x, y) == (x', y'))%:R.
Proof.
move=> xa yb xa' yb'.
pose coupled := [seq (n, z) | n <- iota 0 (minn a b).+1, z <- iota 0 (a + b - n.*2).+1].
pose uncoupled := [seq (x, y) | x <- iota 0 a.+1, y <- iota 0 b.+1].
pose U (l s : nat * nat) := cg l.1 l.2 s.1 s.2.
rewrite -(@complete _ _ _ coupled uncoupled U U) ?big_allpairs_dep ?allpairs_f ?mem_iota //.
- by apply: allpairs_uniq_dep => [|j _|[j k] [j' k'] _ _ [/= -> ->]] //; exact: iota_uniq.
- by apply: allpairs_uniq; rewrite ?iota_uniq // => -[? ?] [? ?].
- rewrite size_allpairs size_allpairs_dep !size_iota.
  suff count m : (m <= (minn a b).+1)%N ->
      (sumn [seq size (iota 0 (a + b - n.*2).+1) | n <- iota 0 m] + m * m = m * (a + b).+2)%N.
    by have := count _ (leqnn _); move: (sumn _) => s; case: (leqP a b); nia.
  elim: m => // m IH h; rewrite -[in iota 0 m.+1]addn1 iotaD map_cat sumn_cat.
  by move: (sumn _) (IH (ltnW h)) => s; rewrite /= size_iota; nia.
move=> _ _ /allpairsPdep[n [z [+ + ->]]] /allpairsPdep[n' [z' [+ + ->]]]; rewrite !mem_iota => *.
by rewrite big_allpairs_dep; apply: cg_orthonormal.
Qed.

End ClebschGordan.
