(** * Checking a claimed side against its view

    A mixture of stabilizer states is first multiplied out into expectation values. *)

From Coq Require Import Bool FunctionalExtensionality Lia Lra QArith Qreals Reals List.
From Spoqpn Require Import Semantics Lists Sums Surds Vectors Paulis Words Elements.
Import ListNotations.
Open Scope R_scope.

(** ** Products of words *)

Fixpoint word_xor (P g : word) : word :=
  match P, g with k :: P, l :: g => letter_xor k l :: word_xor P g | _, _ => P end.
Fixpoint word_turns (P g : word) : nat :=
  match P, g with k :: P, l :: g => letter_turns k l + word_turns P g | _, _ => O end.
Fixpoint word_eqb (P g : word) : bool :=
  match P, g with
  | [], [] => true | k :: P, l :: g => (letter_number k =? letter_number l)%nat && word_eqb P g | _, _ => false
  end.

Lemma word_eqb_spec P : forall g, reflect (P = g) (word_eqb P g).
Proof.
  induction P as [|k P IH]; intros [|l g]; try now constructor. simpl.
  destruct (IH g), k, l; constructor; congruence.
Qed.

Lemma word_xor_length P : forall g, length (word_xor P g) = length P.
Proof. induction P; intros [|]; simpl; auto. Qed.

Lemma word_xor_twice P : forall g, word_xor (word_xor P g) g = P.
Proof. induction P as [|k P IH]; intros [|l g]; try easy. simpl. rewrite IH. now destruct k, l. Qed.

Lemma word_product P g psi : length g = length P ->
  word_matrix P (word_matrix g psi) = scale (i_to (word_turns P g)) (word_matrix (word_xor P g) psi).
Proof.
  unfold word_matrix, numbered. generalize O. revert g.
  induction P as [|k P IH]; intros [|l g] q [=]; [now rewrite scale_one|].
  cbn [length seq combine word_xor word_turns]. rewrite !pauli_cons, <- letter_past_pauli, IH; [|easy|].
  - now rewrite letter_product, letter_scale, scale_scale, i_to_plus.
  - intros ([r ?] & [= ->] & H%in_combine_l%in_seq)%in_map_iff. lia.
Qed.

(** ** Stabilizer states *)

(** The product of I ± g over the stabilizers, as words with their powers of i. *)
Fixpoint group_of (n : nat) (stabilizers : list (bool * word)) : list (word * nat) :=
  match stabilizers with
  | [] => [(repeat I_ n, O)]
  | (minus, g) :: rest =>
      let others := group_of n rest in
      others ++ map (fun '(P, k) =>
        let P := word_xor P g in (P, (if minus then 2 else 0) + word_turns P g + k)%nat) others
  end.

Definition product_of (stabilizers : list (bool * word)) : operator :=
  fun psi => fold_right (fun '(minus, g) => scaled 2 (projector (numbered g) minus)) psi stabilizers.

Lemma is_blank_eqb P : is_blank P = word_eqb P (repeat I_ (length P)).
Proof. induction P as [|[] P]; now simpl. Qed.

(** The trace of c·P times the product is read off the group. *)
Lemma trace_with_group n stabilizers : forallb (fun s => length (snd s) =? n)%nat stabilizers = true ->
  forall P c, length P = n ->
  sum (fun x => dot n (ket x) (scale c (word_matrix P (product_of stabilizers (ket x))))) (basis n)
  = 2 ^ n * sum (fun '(P', k) => if word_eqb P P' then re (c [*] i_to k) else 0) (group_of n stabilizers).
Proof.
  induction stabilizers as [|[minus g] rest IH].
  - intros _ P c <-. rewrite (sum_ext _ _ _ (fun x _ => element_spec P c (ket x) (ket x))), trace_of_word, is_blank_eqb.
    simpl. destruct (word_eqb _ _); ring.
  - intros [size%Nat.eqb_eq sizes]%andb_true_iff P c L. simpl in size. cbn [group_of].
    set (turns := ((if minus then 2 else 0) + word_turns P g)%nat).
    rewrite sum_app, sum_map, Rmult_plus_distr_l, <- (IH sizes P c L).
    rewrite (sum_ext _ (fun '(P', k) => if word_eqb (word_xor P g) P' then re (c [*] i_to turns [*] i_to k) else 0)
               (group_of n rest)).
    + rewrite <- IH, <- sum_plus by now rewrite ?word_xor_length. apply sum_ext. intros x _. rewrite <- dot_vplus_r.
      f_equal. cbn [product_of fold_right]. fold (product_of rest (ket x)). unfold projector, identity.
      rewrite scaled_eq, added_eq, !scaled_eq. unfold word_matrix at 1. rewrite pauli_scale, pauli_vplus, !pauli_scale.
      fold (word_matrix P) (word_matrix g). rewrite word_product by congruence.
      unfold turns. rewrite i_to_plus. pointwise y. destruct minus; cbn [i_to]; complex_ring.
    + intros [P' k] _. cbv zeta. destruct (word_eqb_spec P (word_xor P' g)) as [E|N].
      * rewrite <- E. fold turns. rewrite E, word_xor_twice, i_to_plus. destruct (word_eqb_spec P' P'); [|easy].
        parts. ring.
      * destruct (word_eqb_spec (word_xor P g) P') as [<-|]; [now rewrite word_xor_twice in N|easy].
Qed.

(** ** Posteriors *)

Definition real_part (p : surd) (k : nat) : surd := if Nat.odd k then [] else if negative k then sopp p else p.

Definition expectations (n : nat) (rho : posterior) : option (list (word * surd)) :=
  match rho with
  | Expectations values => Some values
  | Mixture terms =>
      check forallb (fun term => forallb (fun s => length (snd s) =? n)%nat (snd term)) terms;
      Some (flat_map (fun '(p, stabilizers) =>
        let p := of_Q p in map (fun '(P, k) => (P, real_part p k)) (group_of n stabilizers)) terms)
  end.

Lemma expectations_sound m rho values P : expectations (width m) rho = Some values -> In P (words m) ->
  claimed m rho P = sum (fun '(P', x) => if word_eqb P P' then real x else 0) values.
Proof.
  destruct rho as [given|terms]; cbn [expectations claimed]; intros H L%in_words; succeeded H; injection H as <-.
  { apply sum_ext. intros [P' x] _. now destruct (word_eq_dec P P'), (word_eqb_spec P P'). }
  rewrite sum_flat_map. apply sum_ext. intros [p stabilizers] sizes%(forallb_in _ _ _ E).
  rewrite expectation_dot, !sum_map.
  rewrite (sum_ext _ (fun x => dot (width m) (ket x) (scale 1 (word_matrix P (product_of stabilizers (ket x))))))
    by (intros; now rewrite scale_one).
  rewrite trace_with_group by easy. assert (2 ^ width m <> 0) by (apply pow_nonzero; lra).
  assert (cancel : forall x, Q2R p * (2 ^ width m * x) / 2 ^ width m = Q2R p * x) by (intros; now field).
  rewrite cancel, <- sum_scale. apply sum_ext. intros [P' k] _. destruct (word_eqb P P'); [|ring].
  rewrite i_to_cases. unfold real_part. destruct (Nat.odd k), (negative k); autorewrite with real; simpl; ring.
Qed.

Definition check_side (m : model) (side : option (surd * posterior)) (v : numbers) : bool :=
  match side with
  | None => is_zero (first_number v)
  | Some (w, rho) =>
      match expectations (width m) rho with
      | None => false
      | Some values =>
          let by_word := group_by (fun x => position (fst x)) values in
          let value P := ssum (fun '(P', x) => if word_eqb P P' then x else []) (group by_word (position P)) in
          is_positive (first_number v) && is_zero (sminus w (first_number v))
          && neqb (nscale (first_number v) (map value (words m))) v
      end
  end.

Theorem check_side_sound m side v : check_side m side v = true -> side_is m side (view_of v).
Proof.
  unfold check_side, side_is. rewrite trace_view_of. destruct side as [[w rho]|]; [|apply is_zero_sound].
  destruct (expectations _ _) as [values|] eqn:E; [|easy].
  intros [[positive%is_positive_sound weight%is_zero_sound]%andb_true_iff equal]%andb_true_iff.
  rewrite real_minus in weight. repeat split; [easy|lra|]. intros P H. rewrite (expectations_sound _ _ _ _ E H).
  unfold view_of. rewrite <- (neqb_sound _ _ equal), number_scale. apply in_words in H.
  change (number ?l (position P)) with (view_of l P). rewrite (view_of_listed _ _ _ _ (map_map _ real _) H).
  rewrite group_group_by, real_ssum, sum_filter. field_simplify; [|lra]. apply sum_ext. intros [P' x] _. simpl.
  destruct (word_eqb_spec P P') as [<-|]; [now rewrite Nat.eqb_refl|now destruct (_ =? _)%nat].
Qed.
