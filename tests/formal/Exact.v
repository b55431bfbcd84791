(* An exact arithmetic under the notations that proofs/Definitions.v uses, so that its text can be
   run. A number is a sum of terms (n / d) sqrt(s) sqrt(pi)^p, where s has no square factor and a
   negative s stands for a factor i. This file serves a test, and no theorem rests on it. *)
From Coq Require Import ZArith.
From mathcomp Require Import all_ssreflect.
Set Implicit Arguments.
Unset Strict Implicit.

Canonical Z_eqType := EqType Z (EqMixin Z.eqb_spec).
Definition term := (Z * Z * (Z * Z))%type.
Definition C := seq term.

Section Arithmetic.
Local Open Scope Z_scope.
Definition fraction n d := if d =? 1 then (n, d) else
  let: (_, (n', d')) := Z.ggcd n d in if d <? 0 then (- n', - d') else (n', d').
Definition whole n : C := if n =? 0 then [::] else [:: (1, 0, (n, 1))].

(* The answer where this arithmetic has none. No number of the engine equals it. *)
Definition undefined : C := [:: (0, 0, (1, 1))].

Fixpoint insert (t : term) (x : C) : C :=
  if x is (unit, (n', d')) :: rest then
    if unit == t.1 then
      let: (n, d) := t.2 in let top := n * d' + n' * d in
      if top =? 0 then rest else (unit, fraction top (d * d')) :: rest
    else (unit, (n', d')) :: insert t rest
  else [:: t].
Definition add (x y : C) : C := foldr insert y x.

Definition term_product (t t' : term) : term :=
  let: (s, p, (n, d)) := t in let: (s', p', (n', d')) := t' in
  let: (g, (r, r')) := if (s =? 1) || (s' =? 1) then (1, (s, s')) else Z.ggcd s s' in
  let shared := if (s <? 0) && (s' <? 0) then - g else g in
  (r * r', p + p', fraction (n * n' * shared) (d * d')).
Definition mul (x y : C) : C := foldr insert [::] [seq term_product t t' | t <- x, t' <- y].
Definition opp := mul (whole (-1)).
Definition conj (x : C) : C :=
  [seq let: (s, p, (n, d)) := t in (s, p, (if s <? 0 then - n else n, d)) | t : term <- x].
Definition inv (x : C) : C :=
  match x with [::] => [::] | [:: (s, p, (n, d))] => [:: (s, - p, fraction d (n * s))] | _ => undefined end.

(* (c, s) with n = c^2 s. The numbers here have only small prime factors. *)
Fixpoint divide_out (fuel : nat) k (p : Z * Z) :=
  if fuel is S fuel' then
    let: (q, r) := Z.div_eucl p.2 (k * k) in if r =? 0 then divide_out fuel' k (p.1 * k, q) else p
  else p.
Definition small_primes := Eval vm_compute in [seq Z.of_nat k | k <- iota 2 100 & prime k].
Definition sqrtC (x : C) : C :=
  match x with
  | [::] => [::]
  | [:: (1, p, (n, d))] =>
    let: (c, s) := foldr (divide_out 500) (1, n * d) small_primes in
    if Z.even p then [:: (s, p / 2, fraction c d)] else undefined
  | _ => undefined
  end.

Definition imaginary : C := [:: (-1, 0, (1, 1))].
Definition pi : C := [:: (1, 2, (1, 1))].
Definition gaussian a b := add (whole a) (mul imaginary (whole b)).
Definition shown (key : seq nat) (x : C) :=
  (map Z.of_nat key, [seq let: (s, p, (n, d)) := t in [:: s; p; n; d] | t : term <- x]).
End Arithmetic.

Declare Scope exact_scope.
Bind Scope exact_scope with C.
Reserved Notation "n %:R" (at level 2, left associativity, format "n %:R").
Reserved Notation "x ^*" (at level 2, format "x ^*").
Reserved Notation "x ^+ n" (at level 29, left associativity).
Reserved Notation "c ** p" (at level 40).
Reserved Notation "p -- q" (at level 60, right associativity).
Notation "0" := (whole 0%Z) : exact_scope.
Notation "1" := (whole 1%Z) : exact_scope.
Notation "'i" := imaginary (at level 0) : exact_scope.
Notation "n %:R" := (whole (Z.of_nat n%nat)) : exact_scope.
Notation "x + y" := (add x y) : exact_scope.
Notation "- x" := (opp x) : exact_scope.
Notation "- 1" := (whole (-1)%Z) : exact_scope.
Notation "x - y" := (add x (opp y)) : exact_scope.
Notation "x * y" := (mul x y) : exact_scope.
Notation "x ^-1" := (inv x) : exact_scope.
Notation "x / y" := (mul x (inv y)) : exact_scope.
Notation "x ^*" := (conj x) : exact_scope.
Notation "x ^+ n" := (iter n (mul x) (whole 1%Z)) : exact_scope.
Notation "\sum_ ( k <- s ) F" := (foldr (fun k => add F) (whole 0%Z) s) : exact_scope.
Notation "\prod_ ( k <- s ) F" := (foldr (fun k => mul F) (whole 1%Z) s) : exact_scope.
Delimit Scope nat_scope with N.
Open Scope exact_scope.

(* The text of proofs/Definitions.v goes here. *)

Definition show_number x := [:: shown [::] x].
Definition show_family (f : nat -> C) (ks : seq nat) := [seq shown [:: k] (f k) | k <- ks].
Definition show_labels (p : sum label) := [seq shown [:: t.2.1; t.2.2] t.1 | t : C * label <- p].
Definition show_operator (A : operator) :=
  [seq shown (flatten [seq [:: x.1; x.2] | x <- t.2]) t.1 | t : C * seq (nat * nat) <- A].
Definition show_function (f : function) :=
  [seq shown (flatten [seq [:: e.1.1; e.1.2; e.2] | e <- t.2]) t.1 | t : C * seq (nat * nat * nat) <- f].
Set Printing Depth 10000000.
Set Printing Width 1000.
