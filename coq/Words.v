(** * Views as the kernel holds them: a list with a number for each word

    The numbers stand in the order of [words]. A list that ends early goes on with zeros. *)

From Coq Require Import Bool Lia Lra Reals List.
From Spoqpn Require Import Semantics Lists Sums Surds.
Import ListNotations.
Open Scope R_scope.

(** ** Words *)

Definition letter_number (l : letter) : nat := match l with I_ => 0 | X_ => 1 | Y_ => 2 | Z_ => 3 end.
Definition position_after (P : word) (before : nat) : nat :=
  fold_left (fun i l => 4 * i + letter_number l)%nat P before.
Definition position (P : word) : nat := position_after P 0.

Lemma in_words n : forall P, In P (words_of_length n) <-> length P = n.
Proof.
  induction n as [|n IH]; intros P; [destruct P; simpl; intuition easy|]. cbn [words_of_length]. rewrite in_flat_map.
  split; [intros (l & _ & (Q & <- & <-%IH)%in_map_iff); easy|]. destruct P as [|l P]; [easy|]. intros [= H%IH].
  exists l. split; [destruct l; simpl; auto|now apply in_map].
Qed.

Lemma blank_in_words m : In (blank m) (words m).
Proof. apply in_words, repeat_length. Qed.

Lemma sum_words_succ n f : sum f (words_of_length (S n)) =
  sum (fun P => f (I_ :: P) + f (X_ :: P) + f (Y_ :: P) + f (Z_ :: P)) (words_of_length n).
Proof. cbn [words_of_length flat_map]. rewrite !sum_app, !sum_map, !sum_plus, sum_nil. unfold word. ring. Qed.

Lemma positions_after n : forall i, map (fun P => position_after P i) (words_of_length n) = seq (i * 4 ^ n) (4 ^ n).
Proof.
  induction n as [|n IH]; intros i; [simpl; now rewrite Nat.mul_1_r|].
  cbn [words_of_length flat_map]. rewrite app_nil_r, !map_app, !map_map, Nat.pow_succ_r'.
  replace (4 * 4 ^ n)%nat with (4 ^ n + (4 ^ n + (4 ^ n + 4 ^ n)))%nat by lia. rewrite !seq_app.
  repeat (apply (f_equal2 (@app nat))); (etransitivity; [apply IH|f_equal; cbn [letter_number]; lia]).
Qed.

Lemma positions n : map position (words_of_length n) = seq 0 (4 ^ n).
Proof. exact (positions_after n 0). Qed.

Lemma position_of_word n i P : nth_error (words_of_length n) i = Some P -> position P = i.
Proof.
  intros H%(map_nth_error position). rewrite positions in H. rewrite <- (nth_error_nth _ _ O H). apply seq_nth.
  rewrite <- (seq_length (4 ^ n) 0). apply nth_error_Some. congruence.
Qed.

Lemma position_blank n : position (repeat I_ n) = O.
Proof. now induction n. Qed.

(** ** Lists of numbers *)

Definition numbers := list surd.
Definition number (v : numbers) (i : nat) : R := real (nth i v []).
Definition view_of (v : numbers) : view := fun P => number v (position P).
Definition first_number (v : numbers) : surd := hd [] v.

Fixpoint nplus (u v : numbers) : numbers :=
  match u, v with a :: u, b :: v => splus a b :: nplus u v | [], _ => v | _, [] => u end.
Definition nscale (c : surd) (v : numbers) : numbers := map (stimes c) v.
Fixpoint nsum {A} (f : A -> numbers) (l : list A) : numbers :=
  match l with [] => [] | a :: l => nplus (f a) (nsum f l) end.
Fixpoint neqb (u v : numbers) : bool :=
  match u, v with a :: u, b :: v => seqb a b && neqb u v | [], _ => forallb is_zero v | _, [] => forallb is_zero u end.
Fixpoint ndot (u v : numbers) : surd :=
  match u, v with a :: u, b :: v => splus (stimes a b) (ndot u v) | _, _ => [] end.

Lemma number_nil i : number [] i = 0.
Proof. now destruct i. Qed.

Lemma number_plus u : forall v i, number (nplus u v) i = number u i + number v i.
Proof.
  induction u as [|a u IH]; intros [|b v] i; cbn [nplus]; rewrite ?number_nil; try ring.
  destruct i; [apply real_plus|apply (IH v)].
Qed.

Lemma number_scale c v : forall i, number (nscale c v) i = real c * number v i.
Proof. induction v as [|a v IH]; intros i; [rewrite !number_nil; ring|]. destruct i; [apply real_times|apply IH]. Qed.

Lemma number_sum {A} (f : A -> numbers) l i : number (nsum f l) i = sum (fun a => number (f a) i) l.
Proof. induction l; simpl; [apply number_nil|]. now rewrite number_plus, IHl. Qed.

Lemma number_zero v : forallb is_zero v = true -> forall i, number v i = 0.
Proof.
  intros H i. destruct (nth_in_or_default i v []) as [E|E]; unfold number; [|now rewrite E].
  now apply is_zero_sound, (forallb_in _ _ _ H).
Qed.

Lemma neqb_sound u : forall v, neqb u v = true -> forall i, number u i = number v i.
Proof.
  induction u as [|a u IH]; intros v H i; [now rewrite number_nil, number_zero|].
  destruct v as [|b v]; [now rewrite number_nil, number_zero|].
  apply andb_true_iff in H as [->%seqb_eq H]. destruct i; [easy|now apply (IH v)].
Qed.

Lemma trace_view_of m v : trace m (view_of v) = real (first_number v).
Proof. unfold trace, view_of, blank. rewrite position_blank. now destruct v. Qed.

(** ** Lists that have all their numbers *)

Lemma view_of_listed n v (f : view) P : map real v = map f (words_of_length n) -> length P = n -> view_of v P = f P.
Proof.
  intros E [i H]%in_words%In_nth_error. unfold view_of, number. rewrite (position_of_word _ _ _ H), <- map_nth, E.
  now apply nth_error_nth, map_nth_error.
Qed.

Lemma real_ndot u : forall v, real (ndot u v) = sum (fun i => number u i * number v i) (seq 0 (length u)).
Proof.
  induction u as [|a u IH]; [easy|]. intros [|b v]; [rewrite sum_zero; [easy|intros; rewrite number_nil; ring]|].
  cbn [ndot length seq]. now rewrite real_plus, real_times, IH, sum_cons, <- seq_shift, sum_map.
Qed.

Lemma chance_view_of m u v : length u = length (words m) -> chance m (view_of u) (view_of v) = real (ndot u v).
Proof.
  intros E. unfold words in E. rewrite <- (map_length position), positions, seq_length in E.
  now rewrite real_ndot, E, <- positions, sum_map.
Qed.
