(** * Pulling an observable back through one action

    The adjoint of a channel turns an observable after it into one before it, with the same mean in every state. *)

From Coq Require Import Bool Lia Lra NArith QArith Qreals Reals List.
From Spoqpn Require Import Semantics Lists Sums Surds Vectors Paulis Observables Channels Controlled.
Import ListNotations.
Open Scope R_scope.

(** ** The rules for one term *)

Definition term := (pstring * surd)%type.

Definition hadamard (q : qubit) '((s, a) as t : term) : term :=
  match letter_at s q with I_ => t | Y_ => (s, sopp a) | _ => (sxor (single q Y_) s, a) end.
Definition phase (q : qubit) '((s, a) as t : term) : term :=
  match letter_at s q with X_ => (sxor (single q Z_) s, sopp a) | Y_ => (sxor (single q Z_) s, a) | _ => t end.
Definition pauli_gate (l : letter) (q : qubit) '((s, a) as t : term) : term :=
  if Nat.odd (letter_turns l (letter_at s q)) then (s, sopp a) else t.

Definition rotate (cos sin : surd) (P : pauli) '((s, a) as t : term) : observable :=
  let k := turns P s in
  if Nat.odd k then [(s, stimes cos a); (sxor (string_of P) s, stimes sin (if negative k then a else sopp a))] else [t].

(** [keep] is √(1 - γ). *)
Definition damp (gamma keep : surd) (q : qubit) '((s, a) as t : term) : observable :=
  match letter_at s q with
  | I_ => [t]
  | Z_ => let lost := stimes gamma a in [(sxor (single q Z_) s, lost); (s, sminus a lost)]
  | _ => [(s, stimes keep a)]
  end.

Fixpoint flip_chance (errors : list (Q * pauli)) (s : pstring) : Q :=
  match errors with
  | [] => 0
  | (p, P) :: errors => if Nat.odd (turns P s) then qplus p (flip_chance errors s) else flip_chance errors s
  end.
Definition noise (errors : list (Q * pauli)) '((s, a) as t : term) : term :=
  let p := flip_chance errors s in if qzero p then t else (s, stimes (of_Q (1 - 2 * p)) a).
Definition mix (rest : surd) (qs : list qubit) '((s, a) as t : term) : term :=
  if blank_on qs s then t else (s, stimes rest a).

Definition commuting (P : pauli) : observable -> observable := filter (fun t => negb (Nat.odd (turns P (fst t)))).
Definition times_commuting (P : pauli) '((s, a) : term) : observable :=
  let k := turns P s in if Nat.odd k then [] else [(sxor (string_of P) s, if negative k then sopp a else a)].

(** ** Actions *)

Definition spread (f : term -> observable) (A : observable) : observable := normalize (flat_map f A).
Definition signed_surd (roots : list positive) (x : Q) : option surd :=
  if Qle_bool 0 x then root roots x else option_map sopp (root roots (- x)).

(** The adjoint of all the outcomes of an action together. Its result need not be normalized. *)
Definition adjoint (roots : list positive) (a : action) : option (observable -> observable) :=
  match a with
  | Gate [] GateH q => Some (map (hadamard q))
  | Gate [] GateS q => Some (map (phase q))
  | Gate [] GateT q => Some (spread (rotate half_root half_root [(q, Z_)]))
  | Gate [] (GatePauli l) q => Some (map (pauli_gate l q))
  | Gate [c] (GatePauli X_) q => Some (map (cnot c q))
  | Gate cs g q => do K <- gate_combination g q; Some (spread (sandwich (fold_right with_control K cs)))
  | Rotate c d P => do cos <- signed_surd roots c; do sin <- signed_surd roots d; Some (spread (rotate cos sin P))
  | Damp g q => do keep <- root roots (1 - g); Some (spread (damp (of_Q g) keep q))
  | Measure P _ => Some (commuting P)
  | Reset q => Some (spread (damp one [] q))
  | Noise errors => Some (map (noise errors))
  | Mix p qs => Some (map (mix (of_Q (1 - p)) qs))
  | Coin _ _ | Assign _ _ => Some (fun A => A)
  end.

(** From the normalized observables after the outcomes 0 and 1 to one before. For a measurement it is the part of
    ((A + B) + P (A - B)) / 2 that commutes with P. *)
Definition measured (P : pauli) (A B : observable) : observable :=
  oscale half (oplus (commuting P (oplus A B)) (spread (times_commuting P) (oplus A (oopp B)))).
Definition tossed (p : Q) (A B : observable) : observable := oplus (oscale (of_Q (1 - p)) A) (oscale (of_Q p) B).

(** ** Soundness *)

Section Soundness.
Variable n : nat.

Definition pulls (c : channel) (f : observable -> observable) : Prop :=
  forall A rho, mean n (f A) rho = mean n A (apply c rho).

Lemma mean_termwise (f : term -> observable) (g : pstring -> vector -> R) A rho :
  (forall s a psi, mean n (f (s, a)) [psi] = real a * g s psi) ->
  mean n (flat_map f A) rho = sum (fun t => real (snd t) * sum (g (fst t)) rho) A.
Proof.
  intros H. rewrite mean_flat_map. apply sum_ext. intros [s a] _. rewrite mean_by_vectors, <- sum_scale.
  apply sum_ext. intros. apply H.
Qed.

Lemma mean_apply c A rho : mean n A (apply c rho) = sum (fun t => real (snd t) * sum (sent n c (fst t)) rho) A.
Proof. apply sum_ext. intros. now rewrite expectation_sent. Qed.

Lemma spread_pulls c f : (forall s a psi, mean n (f (s, a)) [psi] = real a * sent n c s psi) -> pulls c (spread f).
Proof. intros H A rho. unfold spread. rewrite mean_normalize, mean_apply. now apply mean_termwise. Qed.

Lemma map_pulls c (f : term -> term) :
  (forall s a psi, mean n [f (s, a)] [psi] = real a * sent n c s psi) -> pulls c (map f).
Proof.
  intros H A rho. rewrite mean_apply, <- (mean_termwise (fun t => [f t])) by easy. f_equal.
Qed.

Ltac compare_terms :=
  rewrite ?mean_vector, ?mean_nil; autorewrite with real; rewrite ?Q2R_complement; cbn [sign]; (ring || field).

Lemma signed_surd_sound roots x a : signed_surd roots x = Some a -> real a = signed_root x.
Proof.
  unfold signed_surd, signed_root. destruct Qle_bool; [now intros []%root_sound|].
  destruct root eqn:E; intros [= <-]. apply root_sound in E as [_ E]. now rewrite real_opp, E, Q2R_opp.
Qed.

Lemma rotate_pulls cos sin P : fits n P = true -> real cos * real cos + real sin * real sin = 1 ->
  pulls [rotation (real cos) (real sin) P] (spread (rotate cos sin P)).
Proof.
  intros ? ?. apply spread_pulls. intros s a psi. rewrite sent_one, value_rotation by easy. cbn [rotate].
  destruct Nat.odd; [destruct negative|]; compare_terms.
Qed.

Lemma damp_pulls gamma keep (lose : R) q : (q < n)%nat -> lose * lose = real gamma ->
  real keep * real keep = 1 - real gamma ->
  pulls [matrix 1 0 0 (real keep) q; matrix 0 lose 0 0 q] (spread (damp gamma keep q)).
Proof.
  intros low E ?. apply spread_pulls. intros s a psi. rewrite sent_damping, E by (easy || lra). cbn [damp].
  destruct letter_at; compare_terms.
Qed.

Lemma gate_pulls roots cs g q f : fit n (q :: cs) = true -> adjoint roots (Gate cs g q) = Some f ->
  pulls [controlled cs (gate_matrix g q)] f.
Proof.
  intros H E. assert (low := fit_below n _ q H (in_eq _ _)).
  assert (general : forall K, gate_combination g q = Some K ->
    pulls [controlled cs (gate_matrix g q)] (spread (sandwich (fold_right with_control K cs)))).
  { intros K [<- ?]%(controlled_combination n cs); [|easy].
    apply spread_pulls. intros. now rewrite sent_one, sandwich_sound. }
  destruct cs as [|c [|c' cs]].
  - change (controlled [] ?K) with K. destruct g; injection E as <-; try (apply map_pulls; intros; rewrite sent_one).
    + rewrite value_H by easy. cbn [hadamard]. destruct letter_at; compare_terms.
    + rewrite value_S by easy. cbn [phase]. destruct letter_at; compare_terms.
    + rewrite T_is_rotation, <- real_half_root. apply rotate_pulls; [easy|].
      rewrite real_half_root, half_root_squared. lra.
    + cbn [gate_matrix pauli_gate]. rewrite value_letter by easy. destruct Nat.odd; compare_terms.
  - destruct g as [| | |[]]; inversion E; try now apply general.
    apply map_pulls. intros. rewrite sent_one, (cnot_sound n c q) by easy. destruct cnot. cbn [fst snd]. compare_terms.
  - destruct g; inversion E; now apply general.
Qed.

Lemma mean_commuting P A rho : mean n (commuting P A) rho =
  sum (fun t => real (snd t) * sum (fun psi => if Nat.odd (turns P (fst t)) then 0 else value n (fst t) psi) rho) A.
Proof.
  unfold mean, commuting. rewrite sum_filter. apply sum_ext. intros t _.
  destruct Nat.odd; [rewrite sum_zero by easy; simpl; ring|easy].
Qed.

Lemma mean_projected P minus A rho : fits n P = true -> mean n A (apply [projector P minus] rho) =
  (mean n (commuting P A) rho + sign minus * mean n (flat_map (times_commuting P) A) rho) / 2.
Proof.
  intros H. rewrite mean_apply, mean_commuting, (mean_termwise _ (fun s psi =>
    if Nat.odd (turns P s) then 0 else sign (negative (turns P s)) * value n (sxor (string_of P) s) psi)).
  - unfold Rdiv. rewrite Rmult_comm, <- sum_scale, <- sum_plus, <- sum_scale. apply sum_ext. intros t _.
    rewrite <- !sum_scale, <- sum_plus, <- sum_scale. apply sum_ext. intros psi _.
    rewrite sent_one, value_projector by easy. destruct Nat.odd; field.
  - intros s a psi. cbn [times_commuting]. destruct Nat.odd; [|destruct negative]; compare_terms.
Qed.

Lemma mean_apply_app c d A rho : mean n A (apply (c ++ d) rho) = mean n A (apply c rho) + mean n A (apply d rho).
Proof. now rewrite apply_app, mean_by_vectors, sum_app, <- !mean_by_vectors. Qed.

Lemma mean_with_probability p c A rho : 0 <= Q2R p ->
  mean n A (apply (with_probability p c) rho) = Q2R p * mean n A (apply c rho).
Proof.
  intros H. rewrite !mean_apply, <- sum_scale. apply sum_ext. intros t _. rewrite <- !sum_scale.
  apply sum_ext. intros. rewrite sent_with_probability by easy. ring.
Qed.

Lemma flip_chance_sound errors s : Q2R (flip_chance errors s) = flipping errors s.
Proof.
  unfold flipping. induction errors as [|[p P] errors IH]; [apply Q2R_0|].
  rewrite sum_cons, <- IH. cbn [flip_chance fst snd]. destruct Nat.odd; rewrite ?Q2R_qplus; ring.
Qed.

Lemma tossed_sound p A B rho : probability p = true -> mean n (tossed p A B) rho =
  mean n A (apply (with_probability (1 - p) [identity]) rho) + mean n B (apply (with_probability p [identity]) rho).
Proof.
  intros H%probability_sound. unfold tossed.
  rewrite mean_oplus, !mean_oscale, !real_of_Q, !mean_with_probability, !apply_identity; rewrite ?Q2R_complement; lra.
Qed.

(** The rule for an action is the adjoint of its channel in the definition. *)
Theorem adjoint_sound roots a f : valid_action n a = true -> adjoint roots a = Some f -> pulls (channel_of a) f.
Proof.
  intros H E. destruct a as [cs g q|c d P|g q|P result|q|errors|p qs|p v|e v]; [now apply (gate_pulls roots)|..].
  all: cbn [adjoint] in E; succeeded E; injection E as <-.
  - apply andb_prop in H as [? circle%on_unit_circle]. apply signed_surd_sound in E0, E1.
    change (channel_of _) with [rotation (signed_root c) (signed_root d) P]. rewrite <- E0, <- E1 in *.
    now apply rotate_pulls.
  - apply andb_prop in H as [?%probability_sound ?%Nat.ltb_lt]. apply root_sound in E0 as [_ E].
    cbn [channel_of outcomes flat_map snd app]. rewrite Q2R_complement in E. rewrite <- E.
    apply damp_pulls; rewrite ?real_of_Q, ?E, ?sqrt_sqrt; easy || lra.
  - intros A rho. change (channel_of _) with ([projector P false] ++ [projector P true]).
    rewrite mean_apply_app, !mean_projected by easy. simpl sign. lra.
  - apply (damp_pulls one [] 1 q); [now apply Nat.ltb_lt|..]; autorewrite with real; ring.
  - apply map_pulls. intros s a psi. rewrite sent_noise, <- flip_chance_sound by easy. cbn [noise].
    destruct qzero eqn:E; [rewrite (qzero_sound _ E); compare_terms|].
    rewrite mean_vector, mean_nil, real_times, real_of_Q, Q2R_complement, Q2R_mult. unfold Q2R at 1. simpl. field.
  - apply map_pulls. intros s a psi. rewrite sent_mix by easy. cbn [mix]. destruct blank_on; compare_terms.
  - intros A rho. change (channel_of _) with (with_probability (1 - p) [identity] ++ with_probability p [identity]).
    rewrite mean_apply_app, <- tossed_sound by easy. unfold tossed.
    rewrite mean_oplus, !mean_oscale, !real_of_Q, Q2R_complement. ring.
  - intros A rho. now rewrite apply_identity.
Qed.

Theorem measured_sound P A B rho : fits n P = true ->
  mean n (measured P A B) rho = mean n A (apply [projector P false] rho) + mean n B (apply [projector P true] rho).
Proof.
  intros H. unfold measured, spread. rewrite mean_oscale, mean_oplus, mean_normalize, real_half.
  assert (E := fun minus A => mean_projected P minus A rho H).
  generalize (E false (oplus A B)) (E true (oplus A B)) (E false (oplus A (oopp B))) (E true (oplus A (oopp B))).
  rewrite !mean_oplus, !mean_oopp. simpl sign. lra.
Qed.

(** The outcomes of a valid action have the probability 1 together. *)
Theorem action_keeps_trace a rho : valid_action n a = true ->
  expectation n identity (apply (channel_of a) rho) = expectation n identity rho.
Proof.
  intros H. rewrite <- !expectation_no_letters, expectation_sent. apply sum_ext. intros psi _.
  change (sent n (channel_of a) no_letters psi = value n no_letters psi).
  destruct a as [cs g q|c d P|g q|P result|q|errors|p qs|p v|e v].
  - cbn [channel_of outcomes flat_map snd app]. now rewrite sent_one, !value_none, controlled_unitary.
  - apply andb_prop in H as [? ?%on_unit_circle].
    change (channel_of _) with [rotation (signed_root c) (signed_root d) P].
    now rewrite sent_one, value_rotation, turns_none.
  - apply andb_prop in H as [?%probability_sound ?%Nat.ltb_lt]. cbn [channel_of outcomes flat_map snd app].
    rewrite sent_damping; rewrite ?sqrt_sqrt; easy || lra.
  - change (channel_of _) with ([projector P false] ++ [projector P true]).
    rewrite sent_app, !sent_one, !value_projector, turns_none by easy. simpl. lra.
  - cbn [channel_of outcomes flat_map snd app]. rewrite sent_damping; [easy|now apply Nat.ltb_lt|ring].
  - rewrite sent_noise by easy. unfold flipping. rewrite sum_zero; [ring|]. intros. now rewrite turns_none.
  - rewrite sent_mix by easy. replace (blank_on qs no_letters) with true by (clear; now induction qs). ring.
  - apply probability_sound in H.
    change (channel_of _) with (with_probability (1 - p) [identity] ++ with_probability p [identity]).
    rewrite sent_app, !sent_with_probability, !sent_one; rewrite ?Q2R_complement; unfold identity; lra.
  - apply sent_one.
Qed.
End Soundness.
