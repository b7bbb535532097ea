(** * Walks through a graph

    A walk is a run together with the node that it has reached. This file lists the walks of bounded length. The
    kernel never does so: the lists only give a meaning to the sums that it checks equations for. *)

From Coq Require Import Arith Lia Lra Reals List.
From Spoqpn Require Import Semantics Lists Sums OnePath.
Import ListNotations.
Open Scope R_scope.

Lemma NoDup_flat_map {A B C} (key : A -> C) (origin : B -> C) (f : A -> list B) l :
  NoDup (map key l) -> (forall a, In a l -> NoDup (f a)) -> (forall a b, In b (f a) -> origin b = key a) ->
  NoDup (flat_map f l).
Proof.
  induction l as [|a l IH]; simpl; intros distinct each from_; [constructor|].
  inversion distinct as [|? ? fresh ?]; subst.
  assert (here := each a (or_introl eq_refl)). assert (own := from_ a).
  induction (f a) as [|b bs IHb]; simpl; [auto|]. inversion here; subst. constructor; [|auto with datatypes].
  rewrite in_app_iff, in_flat_map. intros [?|(a' & listed & E%from_)]; [easy|].
  apply fresh. rewrite <- (own b), E; auto with datatypes. now apply in_map.
Qed.

Section Walks.
Context {point : Type}.
Variables (root : point) (next : point -> step -> option point) (steps : point -> list step).

Lemma walk_snoc run a : forall p, walk next p (run ++ [a]) = do p' <- walk next p run; next p' a.
Proof. induction run as [|b run IH]; intros p; simpl; [now destruct (next p a)|now destruct (next p b)]. Qed.

Definition extensions '((run, p) : list step * point) : list (list step * point) :=
  flat_map (fun a => match next p a with Some p' => [(run ++ [a], p')] | None => [] end) (steps p).

(** The walks of fewer than k steps. *)
Fixpoint walks (k : nat) : list (list step * point) :=
  match k with O => [] | S k => ([], root) :: flat_map extensions (walks k) end.

Lemma in_extensions run p run' p' :
  In (run', p') (extensions (run, p)) <-> exists a, In a (steps p) /\ next p a = Some p' /\ run' = run ++ [a].
Proof.
  unfold extensions. rewrite in_flat_map. split; intros (a & listed & H); exists a.
  - destruct (next p a); [destruct H as [[= <- <-]|[]]|]; easy.
  - destruct H as [-> ->]. simpl. auto.
Qed.

(** A sum over walks is the root's term, and the terms of all ways to extend a shorter walk. *)
Lemma sum_walks (f : point -> R) k : sum (fun w => f (snd w)) (walks (S k)) = f root +
  sum (fun w => sum (fun a => match next (snd w) a with Some p => f p | None => 0 end) (steps (snd w))) (walks k).
Proof.
  simpl. f_equal. rewrite sum_flat_map. apply sum_ext. intros [run p] _. simpl. rewrite sum_flat_map.
  apply sum_ext. intros a _. destruct (next p a); simpl; lra.
Qed.

Hypothesis steps_complete : forall p a p', next p a = Some p' -> In a (steps p).

Lemma in_walks k : forall run p, In (run, p) (walks k) <-> (length run < k)%nat /\ walk next root run = Some p.
Proof.
  induction k as [|k IH]; intros run p; simpl; [split; [easy|lia]|]. rewrite in_flat_map. split.
  - intros [[= <- <-]|([u p'] & [short walked]%IH & (a & _ & stepped & ->)%in_extensions)]; [simpl; auto with arith|].
    rewrite app_length, walk_snoc, walked. simpl. split; [lia|easy].
  - destruct run as [|a u _] using rev_ind; [intros [_ [= <-]]; auto|].
    rewrite app_length, walk_snoc. simpl. intros [short H]. succeeded H. right. exists (u, p0).
    rewrite IH, in_extensions. repeat split; eauto. lia.
Qed.

Hypothesis steps_distinct : forall p, NoDup (steps p).

(** No run is listed twice. *)
Lemma walks_distinct k : NoDup (map fst (walks k)).
Proof.
  induction k as [|k IH]; simpl; constructor.
  - intros ([run p] & E & ([u p'] & _ & (a & _ & _ & ->)%in_extensions)%in_flat_map)%in_map_iff. now destruct u.
  - rewrite flat_map_concat_map, concat_map, map_map, <- flat_map_concat_map.
    apply (NoDup_flat_map fst (@removelast step)); [easy|..]; intros [u p].
    + intros _. simpl. rewrite flat_map_concat_map, concat_map, map_map, <- flat_map_concat_map.
      apply (NoDup_flat_map (fun a => a) (fun run => last run (O, O))); [now rewrite map_id|..]; intros a.
      * intros _. destruct (next p a); repeat constructor. easy.
      * destruct (next p a); [|easy]. intros run [<-|[]]. apply last_last.
    + intros run ([run' p'] & <- & (a & _ & _ & ->)%in_extensions)%in_map_iff. apply removelast_last.
Qed.
End Walks.
