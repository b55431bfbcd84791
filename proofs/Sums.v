(* Finite sums are known only through [value]: these rules push it through each construction. *)
From mathcomp Require Export all_ssreflect ssralg ssrnum ssrint zify ring.
From mathcomp Require matrix.
From SpinOracle Require Export Definitions.
Export GRing.Theory Num.Theory Order.TTheory.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Section Sums.
Context {C : numClosedFieldType}.
Local Notation sum := (@sum C).
Implicit Types X Y Z : eqType.

Lemma eq_value X (p : sum X) w w' : w =1 w' -> value p w = value p w'.
Proof. by move=> e; apply: eq_bigr => t _; rewrite e. Qed.

Lemma value_nil X w : value ([::] : sum X) w = 0.
Proof. exact: big_nil. Qed.

Lemma value_cons X t (p : sum X) w : value (t :: p) w = t.1 * w t.2 + value p w.
Proof. exact: big_cons. Qed.

Lemma value_basis X (x : X) (w : X -> C) : value (basis x) w = w x.
Proof. by rewrite value_cons value_nil mul1r addr0. Qed.

Lemma value_cat X (p q : sum X) w : value (p ++ q) w = value p w + value q w.
Proof. exact: big_cat. Qed.

Lemma value_map X I (f : I -> C * X) s w : value (map f s) w = \sum_(i <- s) (f i).1 * w (f i).2.
Proof. exact: big_map. Qed.

Lemma value_scale X c (p : sum X) w : value (c ** p) w = c * value p w.
Proof. by rewrite value_map mulr_sumr; apply: eq_bigr => t _; rewrite mulrA. Qed.

Lemma value_minus X (p q : sum X) w : value (p -- q) w = value p w - value q w.
Proof. by rewrite value_cat value_scale mulN1r. Qed.

Lemma value_total X (ps : seq (sum X)) w : value (total ps) w = \sum_(p <- ps) value p w.
Proof.
have added t (p : sum X) : value (add_term t p) w = t.1 * w t.2 + value p w.
  elim: p => [|s p IH] /=; first by rewrite value_cons.
  by case: eqP => [<-|_]; rewrite !value_cons ?IH /=; ring.
rewrite -big_flatten /= [LHS]big_filter big_rmcond => [|t /negPn/eqP->]; last exact: mul0r.
elim: (flatten ps) => //= t p IH.
by rewrite [LHS]added big_cons -IH.
Qed.

Lemma value_extend X Y (f : X -> sum Y) p w : value (extend f p) w = value p (fun x => value (f x) w).
Proof. by rewrite value_total big_map; apply: eq_bigr => t _; rewrite value_scale. Qed.

Lemma value_extend2 X Y Z (f : X -> Y -> sum Z) p q w :
  value (extend2 f p q) w = value p (fun x => value q (fun y => value (f x y) w)).
Proof. by rewrite value_extend; apply: eq_value => x; rewrite value_extend. Qed.

Lemma value_conjugated X f (p : sum X) w :
  value (conjugated f p) w = (value p (fun x => (w (f x))^*))^*.
Proof. by rewrite value_map rmorph_sum; apply: eq_bigr => t _; rewrite rmorphM /= conjCK. Qed.

Lemma value0 X (p : sum X) w : (forall x, w x = 0) -> value p w = 0.
Proof. by move=> e; apply: big1 => t _; rewrite e mulr0. Qed.

Lemma valueD X (p : sum X) w w' : value p w + value p w' = value p (fun x => w x + w' x).
Proof. by rewrite -big_split; apply: eq_bigr => t _; rewrite mulrDr. Qed.

Lemma valueZ X (p : sum X) c w : c * value p w = value p (fun x => c * w x).
Proof. by rewrite mulr_sumr; apply: eq_bigr => t _; rewrite mulrCA. Qed.

Lemma valueN X (p : sum X) w : - value p w = value p (fun x => - w x).
Proof. by rewrite -sumrN; apply: eq_bigr => t _; rewrite mulrN. Qed.

Lemma value_sum X I (s : seq I) (p : sum X) w :
  \sum_(i <- s) value p (w i) = value p (fun x => \sum_(i <- s) w i x).
Proof. by rewrite exchange_big; apply: eq_bigr => t _; rewrite mulr_sumr. Qed.

Lemma value_swap X Y (p : sum X) (q : sum Y) b :
  value p (fun x => value q (b x)) = value q (fun y => value p (b^~ y)).
Proof. by rewrite -value_sum; apply: eq_bigr => t _; rewrite valueZ. Qed.

Lemma sum_delta (I : eqType) (s : seq I) i (F : I -> C) :
  uniq s -> \sum_(j <- s) (j == i)%:R * F j = (i \in s)%:R * F i.
Proof.
elim: s => [|j s IH /= /andP[js /IH e]]; first by rewrite big_nil mul0r.
rewrite big_cons e inE [i == j]eq_sym; case: eqP => [<-|_] /=; last by rewrite mul0r add0r.
by rewrite (negPf js) mul0r addr0.
Qed.

Lemma sum_shift n (F : nat -> C) :
  F 0%N = 0 -> F n = 0 -> \sum_(k <- iota 0 n) F k.+1 = \sum_(k <- iota 0 n) F k.
Proof.
move=> F0 Fn; apply/eqP; rewrite -subr_eq0 -sumrB -[n]subn0.
by rewrite (telescope_sumr F (leq0n n)) F0 Fn subrr.
Qed.

(* Orthonormal rows of a square array make its columns orthonormal. *)
Lemma complete (I X : eqType) (s : seq I) (xs : seq X) (U V : I -> X -> C) :
  uniq s -> uniq xs -> size s = size xs ->
  {in s &, forall i j, \sum_(x <- xs) U i x * V j x = (i == j)%:R} ->
  {in xs &, forall x y, \sum_(i <- s) V i x * U i y = (x == y)%:R}.
Proof.
move=> us uxs sz rows x y xin yin.
have i0 : I by case: (s) sz => [|//]; case: (xs) xin.
pose n := size xs.
pose u := matrix.matrix_of_fun tt (fun i k : 'I_n => U (nth i0 s i) (nth x xs k)).
pose v := matrix.matrix_of_fun tt (fun k i : 'I_n => V (nth i0 s i) (nth x xs k)).
have /matrix.mulmx1C/matrix.matrixP vu : matrix.mulmx u v = matrix.scalar_mx 1.
  apply/matrix.matrixP => i j; rewrite !matrix.mxE -val_eqE /= -(nth_uniq i0 _ _ us) ?sz //.
  rewrite -rows ?mem_nth ?sz // (big_nth x) big_mkord.
  by apply: eq_bigr => k _; rewrite !matrix.mxE.
move: (xin) (yin); rewrite -!index_mem => xn yn.
have := vu (Ordinal xn) (Ordinal yn).
rewrite !matrix.mxE -val_eqE /= -(nth_uniq x _ _ uxs) // !nth_index // => <-.
by rewrite (big_nth i0) sz big_mkord; apply: eq_bigr => k _; rewrite !matrix.mxE !nth_index.
Qed.

Lemma ladder_ge0 d r : 0 <= ladder d r :> C.
Proof. by rewrite sqrtC_ge0 ler0n. Qed.

Lemma ladder_real d r : (ladder d r)^* = ladder d r :> C.
Proof. exact/geC0_conj/ladder_ge0. Qed.

Lemma ladder_eq0 d r : (ladder d r == 0 :> C) = (r == 0%N) || (d <= r)%N.
Proof. by rewrite sqrtC_eq0 pnatr_eq0 muln_eq0 subn_eq0. Qed.

Lemma ladder0 d : ladder d 0 = 0 :> C.
Proof. by apply/eqP; rewrite ladder_eq0. Qed.

Lemma ladder_out d r : (d <= r)%N -> ladder d r = 0 :> C.
Proof. by move=> h; apply/eqP; rewrite ladder_eq0 h orbT. Qed.

Lemma ladder_sqr d r : (r <= d)%N -> ladder d r ^+ 2 = r%:R * (d%:R - r%:R) :> C.
Proof. by move=> h; rewrite sqrtCK natrM natrB. Qed.

Lemma eq_by_squares (x y : C) : 0 <= x -> 0 <= y -> x ^+ 2 = y ^+ 2 -> x = y.
Proof. by move=> x0 y0 e; rewrite -(sqrCK x0) e sqrCK. Qed.

(** Tensor products, seen by functionals that are products themselves. *)

Variable N : nat.

Lemma mem_sites k : (k \in sites N) = (k < N)%N.
Proof. by rewrite mem_iota. Qed.

Lemma eq_sites (F G : nat -> C) :
  (forall k, (k < N)%N -> F k = G k) -> \prod_(k <- sites N) F k = \prod_(k <- sites N) G k.
Proof. by move=> e; apply: eq_big_seq => k; rewrite mem_sites => /e. Qed.

Lemma one_site k (F G : nat -> C) : (k < N)%N -> (forall n, n != k -> F n = G n) ->
  \prod_(n <- sites N) F n = F k * \prod_(n <- sites N | n != k) G n.
Proof. by move=> kN e; rewrite (bigD1_seq k) ?mem_sites ?iota_uniq // (eq_bigr _ e). Qed.

Lemma value_tensor X (x0 : X) (f : nat -> sum X) w :
  value (tensor N f) (each N x0 w) = \prod_(k <- sites N) value (f k) (w k).
Proof.
suff gen n m : value (foldr (fun k => extend2 (fun x xs => basis (x :: xs)) (f k)) (basis [::]) (iota m n))
    (fun xs => \prod_(k <- iota m n) w k (nth x0 xs (k - m))) = \prod_(k <- iota m n) value (f k) (w k).
  by rewrite -gen; apply: eq_value => xs; apply: eq_bigr => k _; rewrite subn0.
elim: n m => [|n IH] m /=; first by rewrite value_basis !big_nil.
rewrite value_extend2 big_cons -IH mulrC valueZ; apply: eq_value => x.
rewrite mulrC valueZ; apply: eq_value => xs; rewrite value_basis big_cons subnn; congr (_ * _).
by apply: eq_big_seq => k; rewrite mem_iota => /andP[/subnSK<-].
Qed.

Lemma eq_each X (x0 : X) (p : sum _) w w' :
  (forall k x, (k < N)%N -> w k x = w' k x) -> value p (each N x0 w) = value p (each N x0 w').
Proof. by move=> e; apply: eq_value => xs; apply: eq_sites => k /e. Qed.

Lemma value_factorwise X Y (x0 : X) (y0 : Y) (f : nat -> X -> sum Y) p w :
  value (factorwise N x0 f p) (each N y0 w) = value p (each N x0 (fun k x => value (f k x) (w k))).
Proof. by rewrite value_extend; apply: eq_value => xs; rewrite value_tensor. Qed.

Lemma conjugated_each X (x0 : X) f (p : sum _) w : f x0 = x0 ->
  value (conjugated (map f) p) (each N x0 w) = (value p (each N x0 (fun k x => (w k (f x))^*)))^*.
Proof.
move=> f0; rewrite value_conjugated; congr _^*; apply: eq_value => xs.
rewrite rmorph_prod; apply: eq_bigr => k _; congr (w k _)^*.
by elim: xs k => [|x xs IH] [|k] /=.
Qed.

Definition form X (x0 : X) (b : nat -> X -> X -> C) (p q : sum _) :=
  value p (fun xs => value q (each N x0 (fun k => b k (nth x0 xs k)))).

Lemma eq_form X (x0 : X) b b' p q :
  (forall k x y, (k < N)%N -> b k x y = b' k x y) -> form x0 b p q = form x0 b' p q.
Proof. by move=> e; apply: eq_value => xs; apply: eq_each => k y /e. Qed.

Lemma form_swap X (x0 : X) b p q : form x0 b p q = form x0 (fun k x y => b k y x) q p.
Proof. exact: value_swap. Qed.

Lemma value_factorwise2 X (x0 : X) f p q w :
  value (factorwise2 N x0 f p q) (each N x0 w) = form x0 (fun k x y => value (f k x y) (w k)) p q.
Proof. by rewrite value_extend2; do 2![apply: eq_value => ?]; rewrite value_tensor. Qed.

Lemma form_factorwise X Y (x0 : X) (y0 : Y) (f g : nat -> X -> sum Y) b p q :
  form y0 b (factorwise N x0 f p) (factorwise N x0 g q)
  = form x0 (fun k x y => value (f k x) (fun x' => value (g k y) (b k x'))) p q.
Proof.
rewrite /form value_extend; apply: eq_value => xs.
under eq_value do rewrite value_factorwise.
rewrite value_swap; apply: eq_value => ys.
exact: (value_tensor y0 _ (fun k x' => value (g k (nth x0 ys k)) (b k x'))).
Qed.

Lemma form_tensor X (x0 : X) b f q :
  form x0 b (tensor N f) q = value q (each N x0 (fun k y => value (f k) (b k ^~ y))).
Proof.
rewrite form_swap; apply: eq_value => ys.
exact: (value_tensor x0 _ (fun k x => b k x (nth x0 ys k))).
Qed.

End Sums.
