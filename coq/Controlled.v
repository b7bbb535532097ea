(** * Controlled gates: CX by its own rule, and any other as a sum of Pauli products *)

From Coq Require Import Bool FunctionalExtensionality Lia Lra NArith QArith Qreals Reals List.
From Spoqpn Require Import Semantics Lists Sums Surds Vectors Paulis Observables Channels.
Import ListNotations.
Open Scope R_scope.

(** ** Gates keep inner products *)

Lemma gate_unitary n g q psi phi : (q < n)%nat -> dot n (gate_matrix g q psi) (gate_matrix g q phi) = dot n psi phi.
Proof.
  intros low. rewrite <- (matrix_identity q phi) at 2.
  destruct g as [| | |[]]; cbn [gate_matrix letter_matrix]; rewrite dot_matrix, matrix_product by easy.
  all: generalize (/ sqrt 2) half_root_squared; intros h ?; do 2 f_equal; apply complex_eq; parts; lra.
Qed.

Lemma controlled_unitary n cs g q : fit n (q :: cs) = true -> forall psi phi,
  dot n (controlled cs (gate_matrix g q) psi) (controlled cs (gate_matrix g q) phi) = dot n psi phi.
Proof.
  induction cs as [|c cs IH]; intros (low & apart & H)%fit_cons psi phi; [now apply gate_unitary|].
  apply fit_cons in H as (_ & fresh & H). simpl in apart. set (U := controlled cs (gate_matrix g q)) in *.
  assert (acts : acts_on (q :: cs) U) by (apply controlled_acts; auto using gate_acts with datatypes).
  transitivity (dot n (matrix 1 0 0 0 c psi) (matrix 1 0 0 0 c phi)
                + dot n (matrix 0 0 0 1 c (U psi)) (matrix 0 0 0 1 c (U phi))).
  2: rewrite !(commutes_with_matrix _ _ _ _ _ _ _ _ acts), IH by (rewrite ?fit_cons; simpl; intuition congruence).
  all: unfold dot, U; rewrite <- sum_plus; apply sum_ext; intros x _; rewrite !diagonal_at.
  all: unfold controlled; cbn [forallb]; destruct (digit x c); cbn [andb]; parts; ring.
Qed.

(** ** CX *)

Definition has_x (l : letter) : bool := match l with X_ | Y_ => true | _ => false end.
Definition has_z (l : letter) : bool := match l with Z_ | Y_ => true | _ => false end.
Definition cnot_negates (k l : letter) : bool := match k, l with X_, Z_ | Y_, Y_ => true | _, _ => false end.

(** An X on the control spreads to the target, and a Z on the target to the control. *)
Definition cnot (c t : qubit) (term : pstring * surd) : pstring * surd :=
  let '(s, a) := term in
  let k := letter_at s c in
  let l := letter_at s t in
  let s := if has_x k then sxor (single t X_) s else s in
  (if has_z l then sxor (single c Z_) s else s, if cnot_negates k l then sopp a else a).

Lemma cnot_letters c t k l phi (CX := controlled [c] (letter_matrix X_ t)) : c <> t ->
  letter_matrix k c (letter_matrix l t (CX phi)) = scale (sign (cnot_negates k l))
    (CX (letter_matrix (if has_z l then letter_xor Z_ k else k) c
        (letter_matrix (if has_x k then letter_xor X_ l else l) t phi))).
Proof.
  intros apart. pointwise x.
  assert (at_digit : forall l q psi y, letter_matrix l q psi y =
    match l with Y_ => imaginary (- sign (digit y q)) | Z_ => sign (digit y q) | _ => 1 end
    [*] psi (with_digit y q (xorb (has_x l) (digit y q)))).
  { intros [] q psi y; cbn [letter_matrix]; rewrite matrix_at.
    all: destruct (digit y q); cbn [has_x xorb sign]; complex_ring. }
  unfold CX, controlled. cbn [forallb]. rewrite !at_digit.
  repeat rewrite ?digit_with_same, ?(digit_with_other _ c _ t), ?(digit_with_other _ t _ c) by auto.
  rewrite !(with_digit_swap _ t c), !with_digit_twice by auto.
  destruct k, l, (digit x c), (digit x t); cbn [has_x has_z xorb andb letter_xor cnot_negates sign]; complex_ring.
Qed.

Lemma string_factor_two n s c t psi : fit n [t; c] = true -> string_matrix n s psi =
  letter_matrix (letter_at s c) c (letter_matrix (letter_at s t) t
    (string_matrix n (with_letter (with_letter s c I_) t I_) psi)).
Proof.
  intros (? & apart & (? & _)%fit_cons)%fit_cons.
  rewrite (string_factor n s c), (string_factor n (with_letter s c I_) t), with_letter_at by easy.
  destruct (Nat.eqb_spec t c); [simpl in apart; intuition congruence|easy].
Qed.

Theorem cnot_sound n c t s a psi : fit n [t; c] = true ->
  real a * value n s (controlled [c] (letter_matrix X_ t) psi)
  = real (snd (cnot c t (s, a))) * value n (fst (cnot c t (s, a))) psi.
Proof.
  intros H. assert (apart : c <> t) by (apply fit_cons in H; simpl in H; tauto).
  assert (at_new : forall r, letter_at (fst (cnot c t (s, a))) r =
    if (r =? t)%nat then if has_x (letter_at s c) then letter_xor X_ (letter_at s t) else letter_at s t else
    if (r =? c)%nat then if has_z (letter_at s t) then letter_xor Z_ (letter_at s c) else letter_at s c else
    letter_at s r).
  { intros r. cbn [cnot fst]. destruct has_x, has_z; rewrite ?letter_at_sxor, ?letter_at_single.
    all: destruct (Nat.eqb_spec r t), (Nat.eqb_spec r c); now subst. }
  unfold value. rewrite (string_factor_two n s c t), (string_factor_two n (fst _) c t), !at_new by easy.
  rewrite !Nat.eqb_refl, (proj2 (Nat.eqb_neq c t) apart).
  rewrite (string_ext n (with_letter (with_letter (fst _) _ _) _ _) (with_letter (with_letter s c I_) t I_)).
  2: { intros r _. rewrite !with_letter_at, at_new. now destruct (r =? t)%nat, (r =? c)%nat. }
  assert (unitary := controlled_unitary n [c] (GatePauli X_) t H). cbn [gate_matrix] in unitary.
  rewrite (string_commutes n _ [t; c]), cnot_letters, dot_real_r, unitary; auto.
  - cbn [cnot snd]. destruct cnot_negates; rewrite ?real_opp; cbn [sign]; ring.
  - apply controlled_acts; auto using letter_acts with datatypes.
  - intros r [<-|[<-|[]]]; rewrite !with_letter_at, Nat.eqb_refl; now try destruct (c =? t)%nat.
Qed.

(** ** Real combinations of Pauli products *)

Definition combination := list (surd * pauli).
Definition combined (K : combination) : operator := fun psi =>
  fold_right (fun t => vplus (scale (real (fst t)) (pauli_matrix (snd t) psi))) (scale 0 psi) K.
Definition all_fit (n : nat) (K : combination) : Prop := forall t, In t K -> fits n (snd t) = true.

(** The terms of K†(a s)K. Those that are not Hermitian cancel, and are left out. *)
Definition sandwich (K : combination) (term : pstring * surd) : observable :=
  flat_map (fun '(b, P) =>
    let half_way := sxor (string_of P) (fst term) in
    let k := (turns P (fst term) * 3)%nat in
    let ab := stimes (snd term) b in
    flat_map (fun '(c, P') =>
      let k := (k + turns P' half_way)%nat in
      if Nat.odd k then [] else [(sxor (string_of P') half_way, stimes ab (if negative k then sopp c else c))]) K) K.

Lemma dot_combined n K psi phi :
  dot n (combined K psi) phi = sum (fun t => real (fst t) * dot n (pauli_matrix (snd t) psi) phi) K.
Proof. unfold combined. induction K; simpl; rewrite ?dot_vplus_l, dot_real_l, ?IHK; ring. Qed.

Theorem sandwich_sound n K s a psi : all_fit n K ->
  mean n (sandwich K (s, a)) [psi] = real a * value n s (combined K psi).
Proof.
  intros H. unfold sandwich, value. rewrite mean_flat_map, dot_combined, <- sum_scale. apply sum_ext.
  intros [b P] fine%H. cbn [fst snd] in *.
  rewrite mean_flat_map, <- string_hermitian, dot_comm, dot_combined, <- !sum_scale. apply sum_ext.
  intros [c P'] fine'%H. cbn [fst snd] in *.
  rewrite <- string_hermitian, <- (pauli_hermitian n P), pauli_times_string, dot_scale by easy.
  rewrite string_hermitian, string_scale, cross_term, i_to_conjugate, <- i_to_plus, i_to_cases by easy.
  destruct Nat.odd; [|destruct negative]; rewrite ?mean_vector, mean_nil.
  all: autorewrite with real; parts; cbn [sign]; ring.
Qed.

(** B², as a certificate that an observable is positive. *)
Definition square (n : nat) (B : observable) : observable :=
  let sparse s := filter (fun x => has_x (snd x) || has_z (snd x)) (letters n s) in
  normalize (sandwich (map (fun t => (snd t, sparse (fst t))) B) (no_letters, one)).

Lemma fits_filter n test P : fits n P = true -> fits n (filter test P) = true.
Proof.
  induction P as [|x P IH]; [easy|]. intros (? & fresh & ?)%fit_cons. simpl. destruct (test x); auto.
  apply fit_cons. repeat split; auto. intros inside. apply fresh. revert inside. apply incl_map, incl_filter.
Qed.

Theorem square_nonneg n B rho : 0 <= mean n (square n B) rho.
Proof.
  unfold square. rewrite mean_normalize, mean_by_vectors. apply sum_nonneg. intros psi _.
  rewrite sandwich_sound, real_one, value_none, Rmult_1_l; [apply dot_nonneg|].
  intros t (u & <- & _)%in_map_iff. apply fits_filter, letters_fit.
Qed.

(** ** Controlled gates as combinations *)

Definition half : surd := of_Q (1 # 2).
Definition half_root : surd := [(1 # 2, 2%positive)].

Lemma real_half : real half = / 2.
Proof. unfold half. rewrite real_of_Q. unfold Q2R. simpl. lra. Qed.

Lemma real_half_root : real half_root = / sqrt 2.
Proof.
  unfold half_root. rewrite real_cons, real_nil. unfold Q2R, radical. simpl.
  rewrite <- half_root_squared. field. apply sqrt2_neq_0.
Qed.

(** The language has no controlled S or T. *)
Definition gate_combination (g : gate) (q : qubit) : option combination :=
  match g with
  | GateH => Some [(half_root, [(q, X_)]); (half_root, [(q, Z_)])]
  | GatePauli l => Some [(one, [(q, l)])]
  | _ => None
  end.

(** (1 + Z)/2 + (1 - Z)/2 · K *)
Definition with_control (c : qubit) (K : combination) : combination :=
  (half, []) :: (half, [(c, Z_)])
  :: flat_map (fun '(a, P) => let b := stimes half a in [(b, P); (sopp b, (c, Z_) :: P)]) K.

Lemma combined_with_control c K psi x :
  combined (with_control c K) psi x = if digit x c then combined K psi x else psi x.
Proof.
  unfold combined, with_control. induction K as [|[a P] K IH]; cbn [flat_map app fold_right fst snd] in *.
  all: unfold vplus, scale in *; rewrite !pauli_cons in *; cbn [letter_matrix] in *; rewrite !diagonal_at in *.
  - rewrite real_half. cbn [pauli_matrix fold_right]. destruct (digit x c); complex_ring.
  - generalize (f_equal re IH) (f_equal im IH). rewrite real_opp, real_times, real_half.
    destruct (digit x c); parts; intros; apply complex_eq; parts; lra.
Qed.

Theorem controlled_combination n cs g q K (whole := fold_right with_control K cs) :
  gate_combination g q = Some K -> fit n (q :: cs) = true ->
  combined whole = controlled cs (gate_matrix g q) /\ all_fit n whole.
Proof.
  intros E (low & apart & H)%fit_cons.
  enough (combined whole = controlled cs (gate_matrix g q) /\
          forall t, In t whole -> fits n (snd t) = true /\ incl (map fst (snd t)) (q :: cs)) as [? F].
  { split; [easy|]. now intros t []%F. }
  subst whole. induction cs as [|c cs IH]; cbn [fold_right].
  - assert (alone : forall l, fits n [(q, l)] = true /\ incl [q] [q]) by now split; [apply fit_cons|].
    destruct g; inversion E; (split; [|intros t inside; repeat destruct inside as [<-|inside]; easy || apply alone]).
    all: extensionality psi; pointwise x; unfold combined, controlled, vplus, scale; cbn -[sqrt letter_matrix].
    + rewrite real_half_root. generalize (/ sqrt 2). intros h. simpl. unfold matrix. destruct digit; complex_ring.
    + rewrite real_one. complex_ring.
  - apply fit_cons in H as (? & fresh & H). simpl in apart. destruct IH as [same F]; [tauto..|]. split.
    + extensionality psi. pointwise x. rewrite combined_with_control, same.
      unfold controlled. simpl. now destruct digit.
    + intros t [<-|[<-|([a P] & [? inside]%F & [<-|[<-|[]]])%in_flat_map]]; cbn [snd] in *.
      all: split; [try apply fit_cons|intros r; try specialize (inside r); simpl in *; tauto]; try easy.
      repeat split; auto. intros [|]%inside; simpl in *; intuition congruence.
Qed.
