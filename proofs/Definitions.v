(* Everything that Statements.v speaks of. No proof stands here.

   C is any field like the complex numbers: algebraically closed, with i, conjugation x^* and an
   order on its real part. pi is any positive number in it. n%:R is the whole number n in C,
   x ^+ n is a power, and iota 0 n is the list 0, ..., n - 1. Spins are counted from 0. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum.
Import Num.Theory.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Reserved Notation "c ** p" (at level 40).
Reserved Notation "p -- q" (at level 60, right associativity).

Section Definitions.
Context {C : numClosedFieldType}.
Variable pi : C.

(* Evaluated from here: the tie to the engine reads this text again, with C an exact arithmetic. *)

(** Finite sums. Matrices and polynomials are both lists of (coefficient, basis element),
    so p ++ q is their sum. [value p w] replaces each basis element x by the number w x. *)

Definition sum (X : eqType) := seq (C * X).
Definition basis {X : eqType} (x : X) : sum X := [:: (1, x)].
Definition value X (p : sum X) (w : X -> C) : C := \sum_(t <- p) t.1 * w t.2.
Definition scale X (c : C) (p : sum X) : sum X := [seq (c * t.1, t.2) | t <- p].
Definition minus X (p q : sum X) : sum X := p ++ scale (- 1) q.
Local Notation "c ** p" := (scale c p).
Local Notation "p -- q" := (minus p q).

Fixpoint add_term (X : eqType) (t : C * X) (p : sum X) : sum X :=
  if p is s :: rest then if s.2 == t.2 then (s.1 + t.1, s.2) :: rest else s :: add_term t rest
  else [:: t].
Definition total X (ps : seq (sum X)) : sum X :=
  [seq t <- foldr (@add_term X) [::] (flatten ps) | t.1 != 0].
Definition extend (X Y : eqType) (f : X -> sum Y) (p : sum X) : sum Y :=
  total [seq t.1 ** f t.2 | t <- p].
Definition extend2 (X Y Z : eqType) (f : X -> Y -> sum Z) p q := extend (fun x => extend (f x) q) p.
Definition conjugated (X : eqType) (f : X -> X) (p : sum X) : sum X := [seq (t.1^*, f t.2) | t <- p].

(** One spin with d = 2J + 1 states. Row r has m = J - r, and the basis element (r, c) is |r><c|.
    Rows and columns from d on count for nothing. *)

Definition ketbra := [eqType of nat * nat].
Definition matrix := sum ketbra.
Definition ketbra_product d (x y : ketbra) : matrix :=
  if (x.2 == y.1) && (x.2 < d)%N then basis (x.1, y.2) else [::].
Definition ketbra_trace d (x : ketbra) : C := ((x.1 == x.2) && (x.1 < d)%N)%:R.
Definition transposed (x : ketbra) : ketbra := (x.2, x.1).
Definition product1 d : matrix -> matrix -> matrix := extend2 (ketbra_product d).
Definition commutator1 d A B := product1 d A B -- product1 d B A.
Definition matrix_dot d A B := value (product1 d (conjugated transposed A) B) (ketbra_trace d).

(* sqrt((J - m)(J + m + 1)) for the m of row r. *)
Definition ladder d r : C := sqrtC (r * (d - r))%:R.
Definition identity1 d : matrix := [seq (1, (r, r)) | r <- iota 0 d].
Definition Iplus d : matrix := [seq (ladder d r, (r.-1, r)) | r <- iota 0 d].
Definition Iminus d : matrix := [seq (ladder d r, (r, r.-1)) | r <- iota 0 d].
Definition Iz d : matrix := [seq ((d%:R - 1) / 2%:R - r%:R, (r, r)) | r <- iota 0 d].

(** One sphere. The basis element (a, b, c) is u^a v^b z^c, with u = x + iy and v = x - iy. *)

Definition monomial := [eqType of nat * nat * nat].
Definition polynomial := sum monomial.
Definition monomial_product (e f : monomial) : polynomial :=
  basis (e.1.1 + f.1.1, e.1.2 + f.1.2, e.2 + f.2)%N.
Definition mirrored (e : monomial) : monomial := (e.1.2, e.1.1, e.2).
Definition times1 : polynomial -> polynomial -> polynomial := extend2 monomial_product.
Definition by_u := times1 (basis (1, 0, 0)%N).
Definition by_v := times1 (basis (0, 1, 0)%N).
Definition by_z := times1 (basis (0, 0, 1)%N).
Definition d_du := extend (fun e : monomial => e.1.1%:R ** basis (e.1.1.-1, e.1.2, e.2)).
Definition d_dv := extend (fun e : monomial => e.1.2%:R ** basis (e.1.1, e.1.2.-1, e.2)).
Definition d_dz := extend (fun e : monomial => e.2%:R ** basis (e.1.1, e.1.2, e.2.-1)).

(* L = -i r x grad. *)
Definition Lplus f := 2%:R ** by_z (d_dv f) -- by_u (d_dz f).
Definition Lminus f := by_v (d_dz f) -- 2%:R ** by_z (d_du f).
Definition Lz f := by_u (d_du f) -- by_v (d_dv f).
Definition Lsquared f := Lminus (Lplus f) ++ Lz (Lz f) ++ Lz f.
Definition project1 f := f ++ 12%:R^-1 ** Lsquared f -- 24%:R^-1 ** Lsquared (Lsquared f).

(* The integral of (1 - z^2)^a z^c from -1 to 1, and that of a monomial over the unit sphere. *)
Fixpoint moment a c : C :=
  if a is a'.+1 then moment a' c - moment a' c.+2 else (1 + (- 1) ^+ c) / c.+1%:R.
Definition monomial_integral (e : monomial) : C :=
  if e.1.1 == e.1.2 then 2%:R * pi * moment e.1.1 e.2 else 0.
Definition sphere_dot f g := value (times1 (conjugated mirrored f) g) monomial_integral.

(** Tensor operators and spherical harmonics. The label (j, k) has rank j and m = j - k. The top
    member is (-I+)^j or (-u)^j with unit norm, and the lowering operator gives the others. *)

Definition label := [eqType of nat * nat].
Definition labels d : seq label := [seq (j, k) | j <- iota 0 d, k <- iota 0 j.*2.+1].
Definition multiplet X (dot : sum X -> sum X -> C) (raise lower : sum X -> sum X) one (l : label) :=
  let top := (- 1) ^+ l.1 ** iter l.1 raise one in
  iteri l.2 (fun k p => (ladder l.1.*2.+1 k.+1)^-1 ** lower p) ((sqrtC (dot top top))^-1 ** top).
Definition T d : label -> matrix :=
  multiplet (matrix_dot d) (product1 d (Iplus d)) (commutator1 d (Iminus d)) (identity1 d).
Definition Y : label -> polynomial := multiplet sphere_dot by_u Lminus (basis (0, 0, 0)%N).
Definition in_tensors d (A : matrix) : sum label := [seq (matrix_dot d (T d l) A, l) | l <- labels d].

(** N spins, of which spin k has d k states. A basis element is a list of one factor for each. *)

Section Spins.
Variables (N : nat) (d : nat -> nat).

Definition sites := iota 0 N.
Definition tensor X (factor : nat -> sum X) : sum [eqType of seq X] :=
  foldr (fun k => extend2 (fun x xs => basis (x :: xs)) (factor k)) (basis [::]) sites.
Definition each (X : eqType) (x0 : X) (w : nat -> X -> C) xs := \prod_(k <- sites) w k (nth x0 xs k).
Definition factorwise (X Y : eqType) (x0 : X) (f : nat -> X -> sum Y) :=
  extend (fun xs => tensor (fun k => f k (nth x0 xs k))).
Definition factorwise2 (X : eqType) (x0 : X) (f : nat -> X -> X -> sum X) :=
  extend2 (fun xs ys => tensor (fun k => f k (nth x0 xs k) (nth x0 ys k))).

Definition operator := sum [eqType of seq ketbra].
Definition product : operator -> operator -> operator :=
  factorwise2 (0, 0)%N (fun k => ketbra_product (d k)).
Definition commutator A B := product A B -- product B A.
Definition adjoint : operator -> operator := conjugated (map transposed).
Definition trace (A : operator) := value A (each (0, 0)%N (fun k => ketbra_trace (d k))).
Definition entry (A : operator) (x : nat -> ketbra) :=
  value A (each (0, 0)%N (fun k y => (x k == y)%:R)).
Definition identity : operator := tensor (fun k => identity1 (d k)).
Definition on_spin k (M : nat -> matrix) : operator :=
  tensor (fun n => if n == k then M (d n) else identity1 (d n)).
Definition on_two_spins (t : nat * matrix * (nat * matrix)) : operator :=
  tensor (fun n => if n == t.1.1 then t.1.2 else if n == t.2.1 then t.2.2 else identity1 (d n)).

Definition function := sum [eqType of seq monomial].
Definition times : function -> function -> function :=
  factorwise2 (0, 0, 0)%N (fun _ => monomial_product).
Definition conjugate : function -> function := conjugated (map mirrored).
Definition integral (f : function) := value f (each (0, 0, 0)%N (fun _ => monomial_integral)).
Definition at_point (f : function) (u v z : nat -> C) :=
  value f (each (0, 0, 0)%N (fun k e => u k ^+ e.1.1 * v k ^+ e.1.2 * z k ^+ e.2)).
Definition on_sphere k (D : polynomial -> polynomial) : function -> function :=
  factorwise (0, 0, 0)%N (fun n e => if n == k then D (basis e) else basis e).

(* The Wigner transform: expand in products of T, and put Y in the place of each T. *)
Definition coefficients : operator -> sum [eqType of seq label] :=
  factorwise (0, 0)%N (fun k x => in_tensors (d k) (basis x)).
Definition with_harmonics : sum [eqType of seq label] -> function := factorwise (0, 0)%N (fun _ => Y).
Definition wigner A := with_harmonics (coefficients A).

(* The star product from a table of one spin: K d a b expands Y a * Y b for d states. *)
Definition table_star (K : nat -> label -> label -> sum label) := factorwise2 (0, 0)%N (fun k => K (d k)).

(** The differential star product. {f, g} = -r.(grad f x grad g)/R = (i/R) grad f . Lg, and
    [bracket k B] takes these derivatives on sphere k before B multiplies the two sides. *)

Definition radius := sqrtC (3%:R / (8%:R * pi)).
Definition bracket k (B : function -> function -> function) f g : function :=
  ('i / radius) ** total [:: B (on_sphere k d_du f) (on_sphere k Lplus g);
                             B (on_sphere k d_dv f) (on_sphere k Lminus g);
                             B (on_sphere k d_dz f) (on_sphere k Lz g)].
Definition brackets (S : seq nat) := foldr bracket times S.
Definition prestar :=
  foldr (fun k B f g => sqrtC (2%:R * pi) ** B f g ++ (- 'i / 2%:R) ** bracket k B f g) times sites.
Definition project : function -> function := factorwise (0, 0, 0)%N (fun _ e => project1 (basis e)).
Definition star f g := project (prestar f g).

Definition subsets : seq nat -> seq (seq nat) := foldr (fun k Ss => Ss ++ map (cons k) Ss) [:: [::]].
Definition moyal_term f g S :=
  (sqrtC (2%:R * pi) ^+ (N - size S) * (- 'i / 2%:R) ^+ size S) ** brackets S f g.
Definition odd_brackets f g :=
  2%:R ** project (total [seq moyal_term f g S | S <- subsets sites & odd (size S)]).
Definition single_brackets f g :=
  (- 'i * sqrtC (2%:R * pi) ^+ (N - 1)) ** project (total [seq brackets [:: k] f g | k <- sites]).

End Spins.

(** Coupling coefficients. [over n k] is 1/(n - k)!, and [choose n x k] is the binomial
    coefficient of n and x - k. Each is 0 where a factorial would be negative. *)

Definition factorial n : C := \prod_(k <- iota 1 n) k%:R.
Definition over n k : C := if (k <= n)%N then (factorial (n - k))^-1 else 0.
Definition choose n x k := factorial n * over x k * over (n + k) x.
Definition binom n x := choose n x 0.

(* <j1 m1 j2 m2 | j m>, with a = 2 j1, b = 2 j2, n = j1 + j2 - j, and the rows x = j1 - m1,
   y = j2 - m2 and z = j - m. *)
Definition cg_sum a b n x y : C :=
  if (y <= b)%N then
    \sum_(k <- iota 0 n.+1) (- 1) ^+ k * binom n k * choose (a - n) x k * choose (b - n) (b - y) k
  else 0.
Definition cg a b n z x y : C :=
  let c := (a + b - n.*2)%N in
  if [&& x + y == n + z, n <= a, n <= b, x <= a, y <= b & z <= c]%N then
    cg_sum a b n x y
    * sqrtC (binom a n * binom b n / (binom (n + c).+1 n * (binom a x * binom b y * binom c z)))
  else 0.

(* {j1 j2 j3; j4 j5 j6} by Racah's formula, with a, ..., f twice j1, ..., j6. *)
Definition triad a b c := [&& a <= b + c, b <= a + c, c <= a + b & ~~ odd (a + b + c)]%N.
Definition triangle a b c : C :=
  let s := (a + b + c)./2 in
  sqrtC (factorial (s - a) * factorial (s - b) * factorial (s - c) / factorial s.+1).
Definition racah_sum a b c d e f : C :=
  \sum_(k <- iota 0 (a + b + d + e)./2.+1)
    (- 1) ^+ k * factorial k.+1
    * (over k (a + b + c)./2 * over k (a + e + f)./2 * over k (d + b + f)./2 * over k (d + e + c)./2)
    * (over (a + b + d + e)./2 k * over (a + c + d + f)./2 k * over (b + c + e + f)./2 k).
Definition six_j a b c d e f : C :=
  if [&& triad a b c, triad a e f, triad d b f & triad d e c] then
    triangle a b c * triangle d e c * (triangle a e f * triangle d b f) * racah_sum a b c d e f
  else 0.

(* The coefficients of the recurrence in c, as oracle/coupling/families.py names them. *)
Definition up (a b c d e : nat) : C :=
  ((a + b).+2%:R ^+ 2 - c%:R ^+ 2) * ((d + e).+2%:R ^+ 2 - c%:R ^+ 2).
Definition down (a b c d e : nat) : C :=
  (c%:R ^+ 2 - (a%:R - b%:R) ^+ 2) * (c%:R ^+ 2 - (d%:R - e%:R) ^+ 2).
Definition here (a b c d e f : nat) : C :=
  let q (n : nat) : C := n%:R * n.+2%:R in
  2%:R * c.+1%:R
  * (q c * (q a + q b - q c - 2%:R * q f) + q d * (q c + q a - q b) + q e * (q c - q a + q b)).

(* Evaluated up to here. *)

End Definitions.

Notation "c ** p" := (scale c p) : ring_scope.
Notation "p -- q" := (minus p q) : ring_scope.
