(** * The matrix elements <φ|P|ψ> of words

    A vector is two halves, by the value of qubit 0, and a word's first letter mixes the four elements between halves.
    This gives the one fact that the best measurement needs: two positive operators have a non-negative product. *)

From Coq Require Import Bool FunctionalExtensionality Lia Lra NArith Reals List.
From Spoqpn Require Import Semantics Lists Sums Vectors Words.
Import ListNotations.
Open Scope R_scope.

(** ** Halves *)

Definition extend (b : bool) (x : N) : N := (2 * x + N.b2n b)%N.
Definition half (b : bool) (psi : vector) : vector := fun x => psi (extend b x).

Lemma digit_extend b x q : digit (extend b x) q = match q with O => b | S q => digit x q end.
Proof. unfold digit. destruct q; [apply N.testbit_0_r|rewrite Nat2N.inj_succ; apply N.testbit_succ_r]. Qed.

Lemma with_digit_extend b x q c :
  with_digit (extend b x) q c = match q with O => extend c x | S q => extend b (with_digit x q c) end.
Proof. apply digit_ext. intros r. destruct q, r; now rewrite digit_with, !digit_extend, ?digit_with. Qed.

Lemma sum_by_halves n : forall f, sum f (basis (S n)) = sum (fun x => f (extend false x) + f (extend true x)) (basis n).
Proof.
  assert (step : forall n f, sum f (basis (S n)) = sum f (basis n) + sum (fun x => f (with_digit x n true)) (basis n)).
  { intros. cbn [basis]. now rewrite sum_app, sum_map. }
  induction n as [|n IH]; intros f; [cbn; change (N.setbit 0 0) with 1%N; ring|].
  rewrite (step (S n)), 2!IH, step. f_equal. apply sum_ext. intros x _. now rewrite !with_digit_extend.
Qed.

Lemma dot_by_halves n phi psi :
  dot (S n) phi psi = dot n (half false phi) (half false psi) + dot n (half true phi) (half true psi).
Proof. unfold dot. now rewrite sum_by_halves, sum_plus. Qed.

Lemma half_of_first_matrix a b c d h psi : half h (matrix a b c d O psi) =
  vplus (scale (if h then c else a) (half false psi)) (scale (if h then d else b) (half true psi)).
Proof. pointwise x. unfold half. now rewrite matrix_at, digit_extend, !with_digit_extend. Qed.

Lemma half_of_later_letter l q h psi : half h (letter_matrix l (S q) psi) = letter_matrix l q (half h psi).
Proof. pointwise x. unfold half. destruct l; simpl; now rewrite !matrix_at, digit_extend, !with_digit_extend. Qed.

Lemma half_of_later_letters P h psi : forall q,
  half h (pauli_matrix (combine (seq (S q) (length P)) P) psi)
  = pauli_matrix (combine (seq q (length P)) P) (half h psi).
Proof. induction P as [|l P IH]; intros q; [easy|]. simpl. now rewrite half_of_later_letter, IH. Qed.

(** ** Elements *)

Definition mix (l : letter) (block : bool -> bool -> complex) : complex :=
  match l with
  | I_ => block false false [+] block true true
  | X_ => block false true [+] block true false
  | Y_ => imaginary (-1) [*] block false true [+] imaginary 1 [*] block true false
  | Z_ => block false false [+] -1 [*] block true true
  end.

Fixpoint element (P : word) (phi psi : vector) : complex :=
  match P with
  | [] => conjugate (phi 0%N) [*] psi 0%N
  | l :: P => mix l (fun b c => element P (half b phi) (half c psi))
  end.

Lemma element_spec P : forall k phi psi,
  dot (length P) phi (scale k (word_matrix P psi)) = re (k [*] element P phi psi).
Proof.
  induction P as [|l P IH]; intros k phi psi; [cbn; ring|]. cbn [length]. rewrite dot_by_halves.
  change (word_matrix (l :: P) psi) with (letter_matrix l O (pauli_matrix (combine (seq 1 (length P)) P) psi)).
  change (half ?b (scale k ?v)) with (scale k (half b v)).
  assert (spread : forall a b u v, scale k (vplus (scale a u) (scale b v))
                                   = vplus (scale (k [*] a) u) (scale (k [*] b) v)).
  { intros. pointwise x. complex_ring. }
  unfold word_matrix, numbered in IH. destruct l; cbn [letter_matrix element mix].
  all: rewrite !half_of_first_matrix, !half_of_later_letters, !spread, !dot_vplus_r, !IH; parts; ring.
Qed.

Lemma expectation_element P psi : expectation (length P) (word_matrix P) [psi] = re (element P psi psi).
Proof. rewrite expectation_dot, sum_cons, sum_nil, <- (scale_one (word_matrix P psi)), element_spec. parts. ring. Qed.

Lemma element_conjugate P : forall phi psi, element P psi phi = conjugate (element P phi psi).
Proof.
  induction P as [|l P IH]; intros phi psi; [simpl; complex_ring|].
  destruct l; cbn [element mix]; rewrite !(IH (half _ phi) (half _ psi)); complex_ring.
Qed.

Lemma element_scale P (r : R) : forall phi psi, element P (scale r phi) psi = r [*] element P phi psi.
Proof.
  induction P as [|l P IH]; intros phi psi; [simpl; unfold scale; complex_ring|].
  destruct l; cbn [element mix]; change (half ?b (scale r phi)) with (scale r (half b phi)); rewrite !IH; complex_ring.
Qed.

Definition null : vector := fun _ => 0.

Lemma element_null_l P psi : element P null psi = 0.
Proof.
  replace null with (scale 0 null) by (pointwise x; unfold null; complex_ring). rewrite element_scale. complex_ring.
Qed.

Lemma element_null_r P phi : element P phi null = 0.
Proof. rewrite element_conjugate, element_null_l. complex_ring. Qed.

(** The words are an orthogonal basis of the operators: Σ <a|P|b> <c|P|d> = 2^n <a|d> <c|b>. *)
Lemma words_are_complete n : forall a b c d, sum (fun P => re (element P a b [*] element P c d)) (words_of_length n)
  = 2 ^ n * re (element (repeat I_ n) a d [*] element (repeat I_ n) c b).
Proof.
  induction n as [|n IH]; intros a b c d; [simpl; ring|]. rewrite sum_words_succ.
  set (term i j P := re (element P (half i a) (half j b) [*] element P (half j c) (half i d))).
  rewrite (sum_ext _ (fun P => 2 * (term false false P + term false true P + term true false P + term true true P))).
  - rewrite sum_scale, !sum_plus. unfold term. rewrite !IH. simpl. ring.
  - intros P _. unfold term. simpl. ring.
Qed.

Lemma pure_states_product n phi psi (z := element (repeat I_ n) phi psi) :
  sum (fun P => re (element P phi phi) * re (element P psi psi)) (words_of_length n) = 2 ^ n * ((re z)² + (im z)²).
Proof.
  rewrite (sum_ext _ (fun P => re (element P phi phi [*] element P psi psi))).
  - rewrite words_are_complete, (element_conjugate _ phi psi). unfold z, Rsqr. parts. ring.
  - intros P _. generalize (f_equal im (element_conjugate P phi phi)). parts. intros.
    replace (im (element P phi phi)) with 0 by lra. ring.
Qed.

Theorem pure_states_overlap n phi psi :
  0 <= sum (fun P => re (element P phi phi) * re (element P psi psi)) (words_of_length n).
Proof.
  rewrite pure_states_product. apply Rmult_le_pos; [apply pow_le; lra|apply Rplus_le_le_0_compat; apply Rle_0_sqr].
Qed.

(** ** Traces *)

Lemma half_ket b c x : half b (ket (extend c x)) = if Bool.eqb b c then ket x else null.
Proof.
  pointwise y. unfold half, ket, null, extend.
  destruct (N.eqb_spec (2 * y + N.b2n b) (2 * x + N.b2n c)), b, c; cbn [Bool.eqb N.b2n] in *.
  all: destruct (N.eqb_spec y x); (reflexivity || lia).
Qed.

Definition is_blank (P : word) : bool := forallb (fun l => match l with I_ => true | _ => false end) P.

(** Only the identity has a trace. *)
Lemma trace_of_word k P :
  sum (fun x => re (k [*] element P (ket x) (ket x))) (basis (length P))
  = if is_blank P then 2 ^ length P * re k else 0.
Proof.
  induction P as [|l P IH]; [cbn; ring|]. cbn [length]. rewrite sum_by_halves.
  rewrite (sum_ext _ (fun x => match l with I_ => 2 | _ => 0 end * re (k [*] element P (ket x) (ket x)))).
  - rewrite sum_scale, IH. destruct l; simpl; destruct (is_blank P); ring.
  - intros x _. destruct l; cbn [element mix]; rewrite !half_ket; cbn [Bool.eqb].
    all: rewrite ?element_null_l, ?element_null_r; parts; ring.
Qed.
