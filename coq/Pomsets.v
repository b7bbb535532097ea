(** * Isomorphism and prefixes of observations *)

From Coq Require Import Arith Bool Lia Relations String List.
From Spoqpn Require Import Semantics Dependence.
Import ListNotations.
Open Scope nat_scope.

(** ** Isomorphism is an equivalence *)

Lemma isomorphic_refl a : isomorphic a a.
Proof. now exists id, id. Qed.

Lemma isomorphic_sym a b : isomorphic a b -> isomorphic b a.
Proof.
  intros (f & g & forth & back & order). exists g, f. split; [|split].
  - intros j [event E]%back. destruct (forth _ event) as [<- _]. now rewrite E.
  - intros i event. unfold is_event. now destruct (forth _ event) as [-> ->].
  - intros i j [event E]%back [event' E']%back. now rewrite order, E, E'.
Qed.

Lemma isomorphic_trans a b c : isomorphic a b -> isomorphic b c -> isomorphic a c.
Proof.
  intros (f & g & forth & back & order) (f' & g' & forth' & back' & order').
  assert (image : forall i, is_event a i -> is_event b (f i)).
  { intros i event. unfold is_event. now destruct (forth _ event) as [-> _]. }
  exists (fun i => f' (f i)), (fun k => g (g' k)). split; [|split].
  - intros i event. destruct (forth' _ (image _ event)) as [-> ->]. auto.
  - intros k [[event E]%back E']%back'. now rewrite E.
  - intros i j ? ?. rewrite order, order'; auto. easy.
Qed.

(** ** Prefixes *)

(** [f] embeds [a] in [b], and [g] undoes it. Whatever precedes an event of the image is in the image. *)
Record embedding (a b : pomset) (f g : nat -> nat) : Prop := {
  keeps_labels : forall i, is_event a i -> label_at b (f i) = label_at a i;
  is_undone : forall i, is_event a i -> g (f i) = i;
  keeps_order : forall i j, is_event a i -> is_event a j -> precedes a i j <-> precedes b (f i) (f j);
  closed_below : forall i j, is_event a i -> is_event b j -> precedes b j (f i) -> is_event a (g j) /\ f (g j) = j }.
Definition prefix_of (a b : pomset) : Prop := exists f g, embedding a b f g.

Lemma keeps_events a b f g i : embedding a b f g -> is_event a i -> is_event b (f i).
Proof. intros E event. unfold is_event. now rewrite (keeps_labels _ _ _ _ E). Qed.

Lemma isomorphic_prefix a b : isomorphic a b -> prefix_of a b.
Proof. intros (f & g & forth & back & order). exists f, g. split; auto; apply forth. Qed.

Lemma prefix_trans a b c : prefix_of a b -> prefix_of b c -> prefix_of a c.
Proof.
  intros (f & g & E) (f' & g' & [labels' undone' order' closed']).
  pose proof (fun i => keeps_events _ _ _ _ i E) as image. destruct E as [labels undone order closed].
  exists (fun i => f' (f i)), (fun k => g (g' k)). split.
  - intros i event. rewrite labels'; auto.
  - intros i event. rewrite undone'; auto.
  - intros i j ? ?. rewrite order, order'; auto. easy.
  - intros i k event event' below. destruct (closed' (f i) k) as [middle E']; auto.
    destruct (closed i (g' k)) as [? ->]; auto. apply order'; auto. now rewrite E'.
Qed.

Section Observations.
Variables (m : model) (q : question).
Notation observation := (observation m q).
Implicit Types h rest : list (nat * string).

(** ** A longer run *)

Definition transition_at h (j : nat) : nat := nth j (map fst h) 0.

Lemma event_bound h i : is_event (observation h) i -> i < length h.
Proof. intros event. apply Nat.nle_gt. intros late. apply event, nth_overflow. now rewrite map_length. Qed.

Lemma precedes_bound h i j : precedes (observation h) i j -> i < j < length h.
Proof. induction 1; lia. Qed.

Lemma label_app h rest i : i < length h -> label_at (observation (h ++ rest)) i = label_at (observation h) i.
Proof. intros early. cbn. now rewrite map_app, app_nth1 by now rewrite map_length. Qed.

Lemma transition_app h rest j : j < length h -> transition_at (h ++ rest) j = transition_at h j.
Proof. intros early. unfold transition_at. now rewrite map_app, app_nth1 by now rewrite map_length. Qed.

Lemma label_last h t l : label_at (observation (h ++ [(t, l)])) (length h) = l.
Proof. cbn. rewrite map_app, <- (map_length snd h). apply nth_middle. Qed.

Lemma transition_last h t l : transition_at (h ++ [(t, l)]) (length h) = t.
Proof. unfold transition_at. rewrite map_app, <- (map_length fst h). apply nth_middle. Qed.

Lemma precedes_directly h i j : i < j < length h -> dependent m q (transition_at h i) (transition_at h j) ->
  precedes (observation h) i j.
Proof. intros. now apply t_step. Qed.

Lemma precedes_app h rest i j : j < length h ->
  precedes (observation (h ++ rest)) i j <-> precedes (observation h) i j.
Proof.
  intros early. split; induction 1 as [i j [bound D]|i j k _ IH below IH'].
  - apply precedes_directly; [lia|]. now rewrite <- !(transition_app h rest) by lia.
  - apply (precedes_bound (h ++ rest)) in below. apply t_trans with j; [apply IH; lia|now apply IH'].
  - apply precedes_directly; [rewrite app_length; lia|]. now rewrite !transition_app by lia.
  - apply (precedes_bound h) in below. apply t_trans with j; [apply IH; lia|now apply IH'].
Qed.

Definition at_or_before h (i j : nat) : Prop := i = j \/ precedes (observation h) i j.

(** What precedes the last step is what is at or before a step that it depends on. *)
Lemma precedes_last h t l i : precedes (observation (h ++ [(t, l)])) i (length h) <->
  exists j, j < length h /\ at_or_before h i j /\ dependent m q (transition_at h j) t.
Proof.
  split.
  - intros below%clos_trans_tn1. inversion below as [? [bound D]|j ? [bound D] before%clos_tn1_trans]; subst.
    1: exists i.
    2: exists j.
    all: rewrite <- (transition_last h t l), <- (transition_app h [(t, l)]) by lia; repeat split; try easy.
    + now left.
    + right. now apply (precedes_app h [(t, l)]).
  - intros (j & early & before & D). assert (precedes (observation (h ++ [(t, l)])) j (length h)).
    { apply precedes_directly; [rewrite app_length; simpl; lia|]. now rewrite transition_app, transition_last. }
    destruct before as [->|before]; [easy|]. apply t_trans with j; [|easy]. now apply precedes_app.
Qed.

Theorem observation_prefix h rest : prefix_of (observation h) (observation (h ++ rest)).
Proof.
  exists id, id. unfold id. split; auto.
  - intros i early%event_bound. now apply label_app.
  - intros i j _ early%event_bound. symmetry. now apply precedes_app.
  - intros i j early%event_bound event below%precedes_bound. unfold is_event. now rewrite <- (label_app h rest) by lia.
Qed.

Lemma event_count_app h rest : event_count (h ++ rest) = event_count h + event_count rest.
Proof. unfold event_count. now rewrite filter_app, app_length. Qed.

(** ** Swaps do not change the observation *)

Definition transpose (n i : nat) : nat := if i =? n then S n else if i =? S n then n else i.

Lemma transpose_cases n i :
  i = n /\ transpose n i = S n \/ i = S n /\ transpose n i = n \/ i <> n /\ i <> S n /\ transpose n i = i.
Proof. unfold transpose. destruct (Nat.eqb_spec i n), (Nat.eqb_spec i (S n)); lia. Qed.

Lemma transpose_twice n i : transpose n (transpose n i) = i.
Proof. pose proof (transpose_cases n i). pose proof (transpose_cases n (transpose n i)). lia. Qed.

Lemma nth_transpose {A B} (f : A -> B) u a b v default : forall i,
  nth (transpose (length u) i) (map f (u ++ b :: a :: v)) default = nth i (map f (u ++ a :: b :: v)) default.
Proof.
  induction u as [|x u IH]; [now intros [|[|i]]|]. intros [|i]; [easy|]. cbn [app map nth length]. rewrite <- IH.
  unfold transpose. cbn [Nat.eqb]. now destruct (i =? length u), (i =? S (length u)).
Qed.

Lemma precedes_transpose u a b v i j : ~ dependent m q (fst a) (fst b) ->
  precedes (observation (u ++ a :: b :: v)) i j ->
  precedes (observation (u ++ b :: a :: v)) (transpose (length u) i) (transpose (length u) j).
Proof.
  intros independent. induction 1 as [i j [bound D]|]; [|eapply t_trans; eassumption].
  apply t_step. rewrite !nth_transpose. split; [|easy].
  assert (~ (i = length u /\ j = S (length u))).
  { intros [-> ->]. rewrite map_app, !app_nth2, map_length, Nat.sub_diag in D by (rewrite map_length; lia).
    now replace (S (length u) - length u) with 1 in D by lia. }
  rewrite app_length in *. simpl in *.
  pose proof (transpose_cases (length u) i). pose proof (transpose_cases (length u) j). lia.
Qed.

Theorem same_observation h h' : same m q h h' -> isomorphic (observation h) (observation h').
Proof.
  induction 1 as [h h' [u a b v _ independent]| |]; eauto using isomorphic_refl, isomorphic_trans.
  exists (transpose (length u)), (transpose (length u)). split; [|split].
  - intros i _. split; [apply nth_transpose|apply transpose_twice].
  - intros j event. split; [|apply transpose_twice]. unfold is_event. cbn. now rewrite nth_transpose.
  - intros i j _ _. split; [now apply precedes_transpose|]. intros below%precedes_transpose.
    + now rewrite !transpose_twice in below.
    + now intros D%dependent_sym.
Qed.

Theorem same_event_count h h' : same m q h h' -> event_count h = event_count h'.
Proof.
  induction 1 as [h h' [u a b v _ _]| |]; try congruence.
  change (event_count (u ++ [a] ++ [b] ++ v) = event_count (u ++ [b] ++ [a] ++ v)). rewrite !event_count_app. lia.
Qed.

Theorem same_asked_about h h' : same m q h h' -> asked_about m q h -> asked_about m q h'.
Proof.
  intros E. unfold asked_about. destruct (asked q); [|now rewrite (same_event_count _ _ E)|easy].
  intros (d & ? & ?). eauto 6 using isomorphic_trans, isomorphic_sym, same_observation.
Qed.

Theorem same_shows d c c' : same m q (fired c) (fired c') -> shows m q d c -> shows m q d c'.
Proof. unfold shows. eauto using isomorphic_trans, isomorphic_sym, same_observation. Qed.
End Observations.
