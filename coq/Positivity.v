(** * Every Ω is a positive operator

    What the attacker has of a vector is a mixture of vectors on its own registers, one for each basis state of the
    others. So no effect has a negative chance on a reading, on a sum of readings, or on their limit. *)

From Coq Require Import Bool FunctionalExtensionality Lia Lra NArith Reals List.
From Spoqpn Require Import Semantics Lists Sums Vectors Paulis Words Elements Squares.
Import ListNotations.
Open Scope R_scope.

(** ** The partial trace *)

Definition held_qubits (registers : list register) : list qubit :=
  flat_map (fun r => match r with Qubit k => [k] | Bit _ => [] end) registers.

(** The two halves of [reading]: the letters that fall on qubits, and the factor from those that fall on bits. *)
Definition on_qubits (registers : list register) (P : word) : pauli :=
  flat_map (fun x => match x with (Qubit k, l) => [(k, l)] | _ => [] end) (combine registers P).
Definition on_bits (s : valuation) (registers : list register) (P : word) : R :=
  fold_right Rmult 1 (map (fun x => match x with
    | (Qubit _, _) | (Bit _, I_) => 1 | (Bit b, Z_) => if is_true (s b) then -1 else 1 | _ => 0
    end) (combine registers P)).

Definition pinned (k : qubit) (b : bool) (psi : vector) : vector := fun x => psi (with_digit x k b).
Definition joined (halves : bool -> vector) : vector := fun y => halves (digit y O) (N.div2 y).

(** The vector on the registers, where the other qubits are as in x. *)
Fixpoint local (s : valuation) (x : N) (registers : list register) (psi : vector) : vector :=
  match registers with
  | [] => fun _ => psi x
  | Qubit k :: rest => joined (fun h => local s x rest (pinned k h psi))
  | Bit b :: rest => joined (fun h => if Bool.eqb h (is_true (s b)) then local s x rest psi else null)
  end.

Lemma half_joined h halves : half h (joined halves) = halves h.
Proof.
  pointwise x. unfold half, joined, extend. fold (extend h x). rewrite digit_extend, N.div2_div. f_equal.
  unfold extend. rewrite N.add_comm. apply N.add_b2n_double_div2.
Qed.

Lemma on_qubits_held registers : forall P, incl (map fst (on_qubits registers P)) (held_qubits registers).
Proof.
  induction registers as [|[k|b] rest IH]; intros [|l P]; try easy; [|apply IH].
  intros r [<-|H]; [now left|right; now apply (IH P)].
Qed.

Lemma pauli_pinned P k b psi : ~ In k (map fst P) -> pauli_matrix P (pinned k b psi) = pinned k b (pauli_matrix P psi).
Proof.
  assert (as_matrix : pinned k b = if b then matrix 0 1 0 1 k else matrix 1 0 1 0 k).
  { extensionality phi. pointwise x. unfold pinned. destruct b; rewrite matrix_at; destruct (digit x k); complex_ring. }
  intros outside. rewrite as_matrix. symmetry.
  destruct b; apply (commutes_with_matrix (map fst P)); auto using pauli_acts, incl_refl.
Qed.

Lemma dot_by_pinning n k l c phi psi : (k < n)%nat ->
  let part z a b := dot n (pinned k a phi) (scale (c [*] z) (pinned k b psi)) in
  2 * dot n phi (scale c (letter_matrix l k psi)) =
  match l with
  | I_ => part 1 false false + part 1 true true
  | X_ => part 1 false true + part 1 true false
  | Y_ => part (imaginary (-1)) false true + part (imaginary 1) true false
  | Z_ => part 1 false false + part (-1) true true
  end.
Proof.
  intros low. unfold dot at 1 2. cbv zeta. rewrite (sum_in_pairs n k low), <- Rmult_assoc, Rinv_r, Rmult_1_l by lra.
  destruct l; unfold dot; rewrite <- sum_plus; apply sum_ext; intros x _; unfold scale, pinned; cbn [letter_matrix].
  all: rewrite !matrix_at, !digit_with_same, !with_digit_twice; parts; ring.
Qed.

(** Each of the registers' qubits is summed over twice: in x, and in the word's own element. *)
Lemma partial_trace n s registers : fit n (held_qubits registers) = true ->
  forall P c phi psi, length P = length registers ->
  sum (fun x => re (c [*] element P (local s x registers phi) (local s x registers psi))) (basis n) =
  2 ^ length (held_qubits registers) * on_bits s registers P
  * dot n phi (scale c (pauli_matrix (on_qubits registers P) psi)).
Proof.
  induction registers as [|[k|b] rest IH]; intros fitting [|l P] c phi psi [=].
  - unfold dot, on_bits. simpl. rewrite !Rmult_1_l. apply sum_ext. intros. ring.
  - apply fit_cons in fitting as (low & new & fitting). fold (held_qubits rest) in *.
    change (on_bits s _ _) with (1 * on_bits s rest P). change (2 ^ _) with (2 * 2 ^ length (held_qubits rest)).
    change (pauli_matrix _ psi) with (letter_matrix l k (pauli_matrix (on_qubits rest P) psi)).
    transitivity (2 ^ length (held_qubits rest) * on_bits s rest P
                  * (2 * dot n phi (scale c (letter_matrix l k (pauli_matrix (on_qubits rest P) psi))))); [|ring].
    rewrite dot_by_pinning by easy. cbv zeta. rewrite <- !pauli_pinned by now intros ?%on_qubits_held.
    destruct l; rewrite Rmult_plus_distr_l, <- !IH, <- sum_plus by easy; apply sum_ext; intros x _.
    all: cbn [local element mix]; rewrite !half_joined; parts; ring.
  - set (factor := match l with I_ => 1 | Z_ => if is_true (s b) then -1 else 1 | _ => 0 end).
    rewrite (sum_ext _ (fun x => factor * re (c [*] element P (local s x rest phi) (local s x rest psi)))).
    + rewrite sum_scale, IH by easy. unfold on_bits, on_qubits, factor. simpl. ring.
    + intros x _. unfold factor. destruct l; cbn [local element mix]; rewrite !half_joined.
      all: destruct (is_true (s b)); cbn [Bool.eqb]; rewrite ?element_null_l, ?element_null_r; parts; ring.
Qed.

(** ** Readings and their limits *)

Section Positivity.
Variables (m : model) (q : question).
Hypothesis fitting : fit (qubits m) (held_qubits (attacker m)) = true.

Lemma positive_reading c : 0 < weight m c -> positive_view m (fun P => reading m q P c).
Proof.
  intros possible. set (unit := 2 ^ length (held_qubits (attacker m))). assert (0 < unit) by (apply pow_lt; lra).
  assert (0 < odds c).
  { assert (0 <= expectation (qubits m) identity (quantum c)) by (apply sum_nonneg; intros; apply dot_nonneg).
    unfold weight in possible. nra. }
  apply (positive_ext m (fun P => odds c / unit * sum (fun psi =>
    sum (fun x => pure_view (local (store c) x (attacker m) psi) P) (basis (qubits m))) (masked q (quantum c)))).
  - intros P size%in_words.
    change (reading m q P c) with (odds c * on_bits (store c) (attacker m) P
      * expectation (qubits m) (pauli_matrix (on_qubits (attacker m) P)) (masked q (quantum c))).
    rewrite expectation_dot, <- !sum_scale. apply sum_ext. intros psi _.
    rewrite (sum_ext _ (fun x => re (1 [*] element P (local (store c) x (attacker m) psi)
      (local (store c) x (attacker m) psi)))) by (intros; unfold pure_view; parts; ring).
    rewrite partial_trace, scale_one by easy. fold unit. field. lra.
  - apply positive_scale; [now apply Rlt_le, Rdiv_lt_0_compat|].
    apply positive_sum. intros psi _. apply (positive_sum m (fun x => pure_view _)). intros x _. apply positive_pure.
Qed.

Lemma limit_of_sum {A} (f : nat -> A -> R) (g : A -> R) l :
  (forall a, In a l -> Un_cv (fun k => f k a) (g a)) -> Un_cv (fun k => sum (f k) l) (sum g l).
Proof.
  induction l; intros each; [|apply CV_plus; auto with datatypes].
  intros eps ?. exists O. intros. simpl. now rewrite R_dist_eq.
Qed.

Theorem Omega_positive chosen v : Omega m q chosen v -> positive_view m v.
Proof.
  intros [[L lists] limit] M effect.
  assert (constant : forall x, Un_cv (fun _ => x) x) by (intros x eps ?; exists O; intros; now rewrite R_dist_eq).
  apply (@Rle_cv_lim (fun _ => 0) (fun k => chance m M (fun P => sum (fun x => reading m q P (snd x)) (L k))));
    [|easy|].
  - intros k. apply (positive_sum m (fun x P => reading m q P (snd x))); [|easy].
    intros [run c] (_ & _ & [? _] & _)%(lists k). now apply positive_reading.
  - apply (limit_of_sum (fun k P => M P * _)). intros P ?. apply CV_mult; auto.
Qed.
End Positivity.
