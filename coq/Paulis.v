(** * Pauli strings, and how they multiply

    Every rule about strings is proved here from the definition's 2 by 2 matrices. *)

From Coq Require Import Bool FunctionalExtensionality Lia Lra NArith Reals List.
From Spoqpn Require Import Semantics Lists Sums Vectors.
Import ListNotations.
Open Scope R_scope.

(** A Hermitian Pauli string (x, z). Qubit q has an X where x has digit q, a Z where z has it, and a Y for both. *)
Definition pstring := (N * N)%type.
Definition no_letters : pstring := (0, 0)%N.

Definition letter_at (s : pstring) (q : qubit) : letter :=
  if digit (fst s) q then if digit (snd s) q then Y_ else X_ else if digit (snd s) q then Z_ else I_.
Definition single (q : qubit) (l : letter) : pstring :=
  let bit := N.setbit 0 (N.of_nat q) in
  match l with I_ => no_letters | X_ => (bit, 0) | Y_ => (bit, bit) | Z_ => (0, bit) end%N.

(** Products, without their phases. *)
Definition sxor (s t : pstring) : pstring := (N.lxor (fst s) (fst t), N.lxor (snd s) (snd t)).
Definition letter_xor (k l : letter) : letter :=
  match k, l with
  | I_, l | l, I_ => l | X_, Y_ | Y_, X_ => Z_ | Y_, Z_ | Z_, Y_ => X_ | Z_, X_ | X_, Z_ => Y_ | _, _ => I_
  end.
Fixpoint string_of (P : pauli) : pstring :=
  match P with [] => no_letters | (q, l) :: P => sxor (single q l) (string_of P) end.

(** The phases of products, as powers of i. They are odd where the factors anticommute. *)
Definition letter_turns (k l : letter) : nat :=
  match k, l with X_, Y_ | Y_, Z_ | Z_, X_ => 1 | Y_, X_ | Z_, Y_ | X_, Z_ => 3 | _, _ => 0 end.
Fixpoint turns (P : pauli) (s : pstring) : nat :=
  match P with [] => 0 | (q, l) :: P => letter_turns l (letter_at s q) + turns P s end.
Fixpoint i_to (k : nat) : complex := match k with O => 1 | S k => imaginary 1 [*] i_to k end.
Definition negative (k : nat) : bool := Nat.odd (Nat.div2 k).
Definition sign (minus : bool) : R := if minus then -1 else 1.

(** Different qubits, all below n. *)
Fixpoint fit (n : nat) (qs : list qubit) : bool :=
  match qs with [] => true | q :: qs => (q <? n)%nat && negb (member q qs) && fit n qs end.
Definition fits (n : nat) (P : pauli) : bool := fit n (map fst P).

(** A string on n qubits. Its further letters are ignored. *)
Fixpoint letters (n : nat) (s : pstring) : pauli := match n with O => [] | S q => (q, letter_at s q) :: letters q s end.
Definition string_matrix (n : nat) (s : pstring) : operator := pauli_matrix (letters n s).

(** <ψ|s|ψ> *)
Definition value (n : nat) (s : pstring) (psi : vector) : R := dot n psi (string_matrix n s psi).

(** ** Letters *)

Lemma fit_cons n q qs : fit n (q :: qs) = true <-> (q < n)%nat /\ ~ In q qs /\ fit n qs = true.
Proof. simpl. rewrite !andb_true_iff, negb_true_iff, <- not_true_iff_false, member_in, Nat.ltb_lt. tauto. Qed.

Lemma fit_below n qs q : fit n qs = true -> In q qs -> (q < n)%nat.
Proof. induction qs; [easy|]. intros (? & _ & ?)%fit_cons [<-|]; auto. Qed.

Lemma letter_at_none q : letter_at no_letters q = I_.
Proof. reflexivity. Qed.

Lemma letter_at_sxor s t q : letter_at (sxor s t) q = letter_xor (letter_at s q) (letter_at t q).
Proof.
  unfold letter_at. simpl. rewrite !digit_lxor.
  now destruct (digit (fst s) q), (digit (snd s) q), (digit (fst t) q), (digit (snd t) q).
Qed.

Lemma letter_at_single q l r : letter_at (single q l) r = if (r =? q)%nat then l else I_.
Proof. unfold letter_at. destruct l; simpl; rewrite ?digit_setbit, ?digit_0; now destruct (r =? q)%nat. Qed.

Lemma letter_at_changed q l s : letter_at (sxor (single q l) s) q = letter_xor l (letter_at s q).
Proof. now rewrite letter_at_sxor, letter_at_single, Nat.eqb_refl. Qed.

Lemma letter_at_unchanged q l s r : r <> q -> letter_at (sxor (single q l) s) r = letter_at s r.
Proof. intros H%Nat.eqb_neq. now rewrite letter_at_sxor, letter_at_single, H. Qed.

Lemma letter_at_outside P q : ~ In q (map fst P) -> letter_at (string_of P) q = I_.
Proof.
  induction P as [|[r l] P IH]; simpl; intros H; [apply letter_at_none|]. rewrite letter_at_unchanged; auto.
Qed.

Lemma sxor_none_l s : sxor no_letters s = s.
Proof. now destruct s. Qed.

Lemma sxor_none_r s : sxor s no_letters = s.
Proof. destruct s. unfold sxor. simpl. now rewrite !N.lxor_0_r. Qed.

Lemma sxor_assoc s t u : sxor (sxor s t) u = sxor s (sxor t u).
Proof. unfold sxor. simpl. now rewrite !N.lxor_assoc. Qed.

Lemma turns_none P : turns P no_letters = O.
Proof. induction P as [|[q l] P IH]; simpl; [easy|]. rewrite letter_at_none, IH. now destruct l. Qed.

Lemma i_to_plus j k : i_to (j + k) = i_to j [*] i_to k.
Proof. induction j; simpl; rewrite ?IHj; complex_ring. Qed.

Lemma i_to_conjugate k : conjugate (i_to k) = i_to (k * 3).
Proof. induction k; simpl; rewrite <- ?IHk; complex_ring. Qed.

Lemma i_to_cases k : i_to k = if Nat.odd k then imaginary (sign (negative k)) else sign (negative k).
Proof.
  unfold negative. induction k as [|k IH]; [easy|]. cbn [i_to]. rewrite IH, Nat.odd_succ, <- Nat.negb_odd.
  assert (H := Nat.div2_odd k). assert (H' := Nat.div2_odd (S k)). rewrite Nat.odd_succ, <- Nat.negb_odd in H'.
  destruct (Nat.odd k); cbn [negb Nat.b2n] in *.
  - replace (Nat.div2 (S k)) with (S (Nat.div2 k)) by lia. rewrite Nat.odd_succ, <- Nat.negb_odd.
    destruct (Nat.odd (Nat.div2 k)); simpl; complex_ring.
  - replace (Nat.div2 (S k)) with (Nat.div2 k) by lia. complex_ring.
Qed.

Lemma letter_product k l q psi :
  letter_matrix k q (letter_matrix l q psi) = scale (i_to (letter_turns k l)) (letter_matrix (letter_xor k l) q psi).
Proof.
  destruct k, l; cbn [letter_matrix letter_xor letter_turns i_to]; rewrite matrix_product.
  all: pointwise x; unfold matrix; destruct (digit x q); complex_ring.
Qed.

Lemma letter_scale l q k psi : letter_matrix l q (scale k psi) = scale k (letter_matrix l q psi).
Proof. destruct l; apply matrix_scale. Qed.

Lemma letter_hermitian n l q psi phi : (q < n)%nat ->
  dot n (letter_matrix l q psi) phi = dot n psi (letter_matrix l q phi).
Proof. intros low. destruct l; simpl; rewrite dot_matrix by easy; do 2 f_equal; complex_ring. Qed.

Lemma letter_commutes qs K l q psi : acts_on qs K -> ~ In q qs -> letter_matrix l q (K psi) = K (letter_matrix l q psi).
Proof. destruct l; apply commutes_with_matrix. Qed.

(** ** Products of letters *)

Lemma pauli_cons q l P psi : pauli_matrix ((q, l) :: P) psi = letter_matrix l q (pauli_matrix P psi).
Proof. reflexivity. Qed.

Lemma pauli_scale P k psi : pauli_matrix P (scale k psi) = scale k (pauli_matrix P psi).
Proof. apply (acts_scale (map fst P)), pauli_acts, incl_refl. Qed.

Lemma pauli_vplus P psi phi : pauli_matrix P (vplus psi phi) = vplus (pauli_matrix P psi) (pauli_matrix P phi).
Proof. apply (acts_vplus (map fst P)), pauli_acts, incl_refl. Qed.

Lemma letter_past_pauli P l q psi : ~ In q (map fst P) ->
  letter_matrix l q (pauli_matrix P psi) = pauli_matrix P (letter_matrix l q psi).
Proof. apply letter_commutes, pauli_acts, incl_refl. Qed.

Lemma pauli_hermitian n P : fits n P = true ->
  forall psi phi, dot n (pauli_matrix P psi) phi = dot n psi (pauli_matrix P phi).
Proof.
  induction P as [|[q l] P IH]; [easy|]. intros (? & ? & ?)%fit_cons psi phi.
  now rewrite !pauli_cons, letter_hermitian, IH, letter_past_pauli.
Qed.

Lemma pauli_involution n P psi : fits n P = true -> pauli_matrix P (pauli_matrix P psi) = psi.
Proof.
  induction P as [|[q l] P IH]; [easy|]. intros (? & ? & ?)%fit_cons.
  rewrite !pauli_cons, <- letter_past_pauli, IH, letter_product by easy.
  destruct l; simpl; now rewrite scale_one, matrix_identity.
Qed.

(** ** Strings *)

Lemma in_letters n s q : In q (map fst (letters n s)) <-> (q < n)%nat.
Proof. induction n; simpl; rewrite ?IHn; lia. Qed.

Lemma letters_fit n s : fits n (letters n s) = true.
Proof.
  enough (forall k, k <= n -> fits n (letters k s) = true)%nat by auto.
  induction k; [easy|]. intros low. apply fit_cons. rewrite in_letters. repeat split; try apply IHk; simpl; lia.
Qed.

Lemma string_succ n s psi : string_matrix (S n) s psi = letter_matrix (letter_at s n) n (string_matrix n s psi).
Proof. reflexivity. Qed.

Lemma string_ext n s t : (forall q, (q < n)%nat -> letter_at s q = letter_at t q) ->
  string_matrix n s = string_matrix n t.
Proof. intros H. unfold string_matrix. f_equal. induction n; simpl; [easy|]. rewrite H, IHn; auto. Qed.

Lemma string_none n psi : string_matrix n no_letters psi = psi.
Proof. induction n; [easy|]. rewrite string_succ, letter_at_none, IHn. apply matrix_identity. Qed.

Lemma string_hermitian n s psi phi : dot n (string_matrix n s psi) phi = dot n psi (string_matrix n s phi).
Proof. apply pauli_hermitian, letters_fit. Qed.

Lemma string_scale n s k psi : string_matrix n s (scale k psi) = scale k (string_matrix n s psi).
Proof. apply pauli_scale. Qed.

Lemma string_vplus n s psi phi :
  string_matrix n s (vplus psi phi) = vplus (string_matrix n s psi) (string_matrix n s phi).
Proof. apply pauli_vplus. Qed.

(** A string commutes with whatever acts where it has no letter. *)
Lemma string_commutes n s qs K psi : acts_on qs K -> (forall q, In q qs -> letter_at s q = I_) ->
  string_matrix n s (K psi) = K (string_matrix n s psi).
Proof.
  intros acts blank. induction n as [|n IH]; [easy|]. rewrite !string_succ, IH.
  destruct (in_dec Nat.eq_dec n qs) as [->%blank|]; [|now apply (letter_commutes qs)].
  simpl. now rewrite !matrix_identity.
Qed.

Lemma letter_times_string n l q s psi : (q < n)%nat -> letter_matrix l q (string_matrix n s psi) =
  scale (i_to (letter_turns l (letter_at s q))) (string_matrix n (sxor (single q l) s) psi).
Proof.
  induction n as [|n IH]; [lia|]. intros low. rewrite !string_succ. destruct (Nat.eq_dec q n) as [->|other].
  - rewrite letter_product, letter_at_changed, (string_ext n (sxor (single n l) s) s); [easy|].
    intros. apply letter_at_unchanged. lia.
  - rewrite (letter_commutes [n]), IH, letter_scale, letter_at_unchanged; auto using letter_acts, in_eq; simpl; lia.
Qed.

(** The rule for products. *)
Theorem pauli_times_string n P s psi : fits n P = true ->
  pauli_matrix P (string_matrix n s psi) = scale (i_to (turns P s)) (string_matrix n (sxor (string_of P) s) psi).
Proof.
  induction P as [|[q l] P IH]; [now rewrite sxor_none_l, scale_one|]. intros (? & ? & ?)%fit_cons.
  rewrite pauli_cons, IH, letter_scale, letter_times_string, scale_scale, letter_at_sxor, letter_at_outside by easy.
  cbn [turns string_of letter_xor]. now rewrite Nat.add_comm, i_to_plus, sxor_assoc.
Qed.

Corollary string_of_matrix n P psi : fits n P = true -> string_matrix n (string_of P) psi = pauli_matrix P psi.
Proof.
  intros H. rewrite <- (string_none n psi) at 2. now rewrite pauli_times_string, turns_none, sxor_none_r, scale_one.
Qed.

Definition with_letter (s : pstring) (q : qubit) (l : letter) : pstring :=
  sxor (single q (letter_xor l (letter_at s q))) s.

Lemma with_letter_at s q l r : letter_at (with_letter s q l) r = if (r =? q)%nat then l else letter_at s r.
Proof.
  unfold with_letter. destruct (Nat.eqb_spec r q) as [->|]; [|now apply letter_at_unchanged].
  rewrite letter_at_changed. now destruct l, (letter_at s q).
Qed.

(** A string is its letter on one qubit, times the rest. *)
Lemma string_factor n s q psi : (q < n)%nat ->
  string_matrix n s psi = letter_matrix (letter_at s q) q (string_matrix n (with_letter s q I_) psi).
Proof.
  intros low. rewrite letter_times_string, with_letter_at, Nat.eqb_refl by easy.
  replace (letter_turns _ I_) with O by now destruct (letter_at s q). rewrite scale_one.
  apply equal_f, string_ext. intros r _. rewrite letter_at_sxor, letter_at_single, with_letter_at.
  destruct (Nat.eqb_spec r q) as [->|]; [now destruct (letter_at s q)|easy].
Qed.

(** ** Expectation values *)

Lemma value_none n psi : value n no_letters psi = dot n psi psi.
Proof. unfold value. now rewrite string_none. Qed.

(** <ψ|s|ψ> is real. *)
Lemma value_scaled n s c psi : dot n psi (scale c (string_matrix n s psi)) = re c * value n s psi.
Proof.
  assert (E : dot n psi (scale c (string_matrix n s psi)) = dot n psi (scale (conjugate c) (string_matrix n s psi))).
  { now rewrite <- string_scale, <- string_hermitian, dot_comm, dot_scale. }
  revert E. rewrite (dot_scale_parts n c), (dot_scale_parts n (conjugate c)). unfold value. parts. lra.
Qed.

Lemma value_bounded n s psi : - dot n psi psi <= value n s psi <= dot n psi psi.
Proof.
  assert (H := fun r : R => dot_nonneg n (vplus psi (scale r (string_matrix n s psi)))).
  generalize (H 1) (H (-1)). rewrite !dot_vplus_l, !dot_vplus_r, !dot_real_l, !dot_real_r, !string_hermitian.
  unfold value, string_matrix. rewrite (pauli_involution n) by apply letters_fit. lra.
Qed.

Lemma value_scale n s c psi : value n s (scale c psi) = (re c * re c + im c * im c) * value n s psi.
Proof. unfold value at 1. rewrite string_scale, dot_scale, scale_scale, value_scaled. parts. ring. Qed.

(** The real part of <Pψ|c s|ψ>. *)
Lemma cross_term n P s c psi : fits n P = true -> dot n (pauli_matrix P psi) (scale c (string_matrix n s psi))
  = re (c [*] i_to (turns P s)) * value n (sxor (string_of P) s) psi.
Proof. intros H. now rewrite pauli_hermitian, pauli_scale, pauli_times_string, scale_scale, value_scaled. Qed.

Lemma value_letter n s l q psi : (q < n)%nat ->
  value n s (letter_matrix l q psi) = sign (Nat.odd (letter_turns l (letter_at s q))) * value n s psi.
Proof.
  intros low. unfold value at 1. rewrite letter_hermitian by easy.
  rewrite letter_times_string, <- string_scale, <- string_hermitian, <- letter_scale, <- letter_hermitian by easy.
  rewrite letter_times_string, dot_comm, dot_scale, scale_scale, value_scaled, letter_at_changed by easy.
  f_equal; [destruct l, (letter_at s q); cbn; ring|]. unfold value. f_equal. apply equal_f, string_ext. intros r _.
  rewrite !letter_at_sxor. now destruct (letter_at (single q l) r), (letter_at s r).
Qed.

Lemma value_pauli n s P : fits n P = true ->
  forall psi, value n s (pauli_matrix P psi) = sign (Nat.odd (turns P s)) * value n s psi.
Proof.
  induction P as [|[q l] P IH]; [intros; cbn; ring|]. intros (? & _ & ?)%fit_cons psi.
  rewrite pauli_cons, value_letter, IH by easy. cbn [turns]. rewrite Nat.odd_add.
  destruct (Nat.odd (turns P s)), Nat.odd; simpl; ring.
Qed.
