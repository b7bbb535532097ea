(** * The paths of a checked graph, and the sums over them

    Every path is a run whose snapshot its last node fits. The sums over the paths of fewer than k steps obey a
    recurrence in k, whose limit the quantities' equations describe. *)

From Coq Require Import Arith Bool Lia Lra Qreals Reals List.
From Spoqpn Require Import Semantics Lists Sums Observables Programs Swaps.
From Spoqpn Require Import Events Control Graph Quantities Moves OnePath Walks.
Import ListNotations.
Open Scope R_scope.

(** A graph all of whose nodes have passed [expand]. *)
Record graph (m : model) (q : question) := {
  watched_of : list (list nat); events_of : list event; roots_of : list positive; nodes_of : list node;
  vertices : list vertex;
  graph_setting := setting_of m q watched_of events_of roots_of nodes_of;
  well : wellformed m = true;
  rooted : exists first, nth_error nodes_of 0 = Some first /\ is_root m graph_setting first = true;
  expanded : map_all (expand m q graph_setting) nodes_of = Some vertices }.
Arguments watched_of {m q}. Arguments events_of {m q}. Arguments roots_of {m q}. Arguments nodes_of {m q}.
Arguments vertices {m q}.
Arguments graph_setting {m q}. Arguments well {m q}. Arguments rooted {m q}. Arguments expanded {m q}.

Lemma sum_by_position {A B} (f : A * B -> R) (g : nat -> R) l : forall l', length l = length l' ->
  (forall k a b, nth_error l k = Some a -> nth_error l' k = Some b -> g k = f (a, b)) ->
  sum g (seq 0 (length l')) = sum f (combine l l').
Proof.
  revert g. induction l as [|a l IH]; intros g [|b l'] size H; try easy. injection size as size. simpl.
  rewrite <- seq_shift, sum_map, (IH _ l' size), (H O a b); [easy..|]. intros k. apply (H (S k)).
Qed.

Section Paths.
Context {m : model} {q : question} (G : graph m q).
Notation fits := (fits m q (watched_of G) (events_of G)).
Notation sleepers := (sleepers q (graph_setting G)).
Notation is_firing := (is_firing m q (watched_of G) (events_of G) (nodes_of G)).
Notation mean := (mean (qubits m)).
Notation origin := (O, start m).

Lemma vertex_of_node j n : nth_error (nodes_of G) j = Some n ->
  exists v, nth_error (vertices G) j = Some v /\ content v = n.
Proof.
  intros (v & ? & [? _]%expand_shape)%(Forall2_nth_error _ _ _ (map_all_Forall2 _ _ _ (expanded G))). eauto.
Qed.

Lemma node_of_vertex j v : nth_error (vertices G) j = Some v ->
  nth_error (nodes_of G) j = Some (content v) /\ expand m q (graph_setting G) (content v) = Some v.
Proof.
  revert j. induction (map_all_Forall2 _ _ _ (expanded G)) as [|n v' ? ? E]; intros [|j]; simpl; try easy; auto.
  intros [= ->]. now rewrite (proj1 (expand_shape _ _ _ _ _ _ _ _ E)).
Qed.

Lemma vertex_sound j v c : nth_error (vertices G) j = Some v -> fits (content v) c ->
  active v = map rule_of (enabled_at m q c) /\
  forall f, In f (firings v) -> exists t, is_firing (sleepers (content v) (map number (active v)) (mover f)) c t f.
Proof. intros [_ E]%node_of_vertex. apply (expand_sound _ _ _ _ _ _ (well G) _ _ _ E). Qed.

(** ** Paths *)

(** The number of a node, and the snapshot of a run that has got there. *)
Definition point := (nat * snapshot)%type.

Definition firings_at (j : nat) : list firing :=
  match nth_error (vertices G) j with Some v => firings v | None => [] end.

Definition next '((j, c) : point) '((i, k) : step) : option point :=
  do f <- find (fun f => mover f =? i)%nat (firings_at j);
  match nth_error (fates (unfolded f)) k with
  | Some (Goes j') => do c' <- fire m q c (i, k); Some (j', c')
  | _ => None
  end.

Definition steps (p : point) : list step :=
  flat_map (fun f => map (pair (mover f)) (seq 0 (length (fates (unfolded f))))) (firings_at (fst p)).

Definition paths : nat -> list (list step * point) := walks origin next steps.

Lemma movers_distinct j : NoDup (map mover (firings_at j)).
Proof.
  unfold firings_at. destruct (nth_error _ j) eqn:E; [|constructor].
  now apply node_of_vertex in E as [_ (_ & _ & ? & _)%expand_shape].
Qed.

Lemma find_firing j f : In f (firings_at j) -> find (fun g => mover g =? mover f)%nat (firings_at j) = Some f.
Proof.
  generalize (movers_distinct j). induction (firings_at j) as [|g l IH]; [easy|]. simpl.
  inversion 1; subst. intros [->|listed]; [now rewrite Nat.eqb_refl|].
  destruct (Nat.eqb_spec (mover g) (mover f)) as [E|]; [|auto]. apply (in_map mover) in listed. congruence.
Qed.

Lemma in_paths k run p : In (run, p) (paths k) <-> (length run < k)%nat /\ walk next origin run = Some p.
Proof.
  apply in_walks. intros [j c] [i b] p' H. unfold next in H. succeeded H.
  apply find_some in E as [listed <-%Nat.eqb_eq]. apply in_flat_map. exists f. split; [easy|].
  apply in_map, in_seq. split; [lia|]. apply nth_error_Some. congruence.
Qed.

Lemma paths_distinct k : NoDup (map fst (paths k)).
Proof.
  apply walks_distinct. intros p. apply (NoDup_flat_map mover fst); [apply movers_distinct|..]; intros f.
  - intros _. apply FinFun.Injective_map_NoDup, seq_NoDup. now intros a b [= ->].
  - now intros a (k' & <- & _)%in_map_iff.
Qed.

(** A step along an edge is a real firing, of a transition that has a move, into a node that fits. *)
Lemma next_sound j v c a j' c' : nth_error (vertices G) j = Some v -> fits (content v) c ->
  next (j, c) a = Some (j', c') ->
  fire m q c a = Some c' /\ In (fst a) (map mover (firings v)) /\
  exists v', nth_error (vertices G) j' = Some v' /\ fits (content v') c' /\
    forall u, In u (asleep (content v')) <-> In u (sleepers (content v) (map number (active v)) (fst a)).
Proof.
  destruct a as [i k]. unfold next, firings_at. intros at_v F H. rewrite at_v in H. succeeded H.
  injection H as -> ->. apply find_some in E as [listed <-%Nat.eqb_eq]. split; [easy|].
  split; [now apply (in_map mover)|].
  destruct (proj2 (vertex_sound _ _ _ at_v F) _ listed) as [t [[in_net _]%in_enabled_at _ fated _]].
  apply fire_spec in E2 as (t' & b & in_net' & _ & branch & ->). replace t' with t in * by congruence.
  destruct (Forall2_combine _ _ _ _ _ fated (in_combine_nth _ _ _ _ _ branch E0)) as [(n' & found & ?) _].
  apply vertex_of_node in found as (v' & ? & <-). eauto.
Qed.

Theorem path_sound run : forall j c, walk next origin run = Some (j, c) ->
  after m q run = Some c /\ exists v, nth_error (vertices G) j = Some v /\ fits (content v) c.
Proof.
  induction run as [|a run IH] using rev_ind; intros j c H.
  - injection H as <- <-. destruct (rooted G) as (n & (v & ? & <-)%vertex_of_node & [? _]%root_fits). eauto.
  - rewrite walk_snoc in H. destruct (walk next origin run) as [[j0 c0]|]; [|easy].
    destruct (IH _ _ eq_refl) as (ran & v & at_v & F). rewrite after_snoc, ran.
    destruct (next_sound _ _ _ _ _ _ at_v F H) as (? & _ & v' & ? & ? & _). eauto.
Qed.

(** ** Sums *)

Definition contribution (n : nat) (A : observable) '((j, c) : point) : R :=
  if (j =? n)%nat then odds c * mean A (quantum c) else 0.

(** The value of A at the node n, over the paths of fewer than k steps. *)
Definition partial_value (k n : nat) (A : observable) : R := sum (fun w => contribution n A (snd w)) (paths k).

(** What the branches of one move bring to the node n. *)
Lemma firing_sum j v c f n A : nth_error (vertices G) j = Some v -> fits (content v) c -> In f (firings v) ->
  sum (fun k => match next (j, c) (mover f, k) with Some p => contribution n A p | None => 0 end)
    (seq 0 (length (fates (unfolded f))))
  = sum (fun e => if (e =? n)%nat then Q2R (share f) * (odds c * mean (pull (only_at n A) (unfolded f)) (quantum c))
      else 0)
      (ends f).
Proof.
  intros at_v F listed. destruct (proj2 (vertex_sound _ _ _ at_v F) _ listed) as [t [fires -> fated pulled]].
  apply in_enabled_at in fires as [in_net enabled_].
  transitivity (factor m q c t * odds c * mean (pull (only_at n A) (unfolded f)) (quantum c)).
  - rewrite <- pulled, <- sum_scale. apply sum_by_position; [apply (Forall2_length _ _ _ fated)|].
    intros k b a branch fate_. unfold next. rewrite find_firing, fate_ by (unfold firings_at; now rewrite at_v).
    rewrite (proj2 (fire_spec m q c (mover f) k (successor m q c (mover f) t b))) by eauto 6.
    destruct a as [j'| |]; cbn [only_at contribution]; [destruct (j' =? n)%nat; cbn [odds quantum successor]|..];
      rewrite ?mean_nil; lra.
  - destruct (in_dec Nat.eq_dec n (ends f)) as [reached|missed].
    + rewrite (sum_single _ _ n), Nat.eqb_refl; [lra| |easy|now intros e _ ->%Nat.eqb_neq].
      apply node_of_vertex in at_v as [_ (_ & _ & _ & distinct)%expand_shape]. auto.
    + rewrite <- pulled, !sum_zero; [lra|..].
      * intros e ?. destruct (Nat.eqb_spec e n); congruence.
      * intros [b a] [_ among]%(Forall2_combine _ _ _ _ _ fated).
        destruct a as [j'| |]; cbn [only_at]; [destruct (Nat.eqb_spec j' n) as [->|]|..]; auto using mean_nil.
        elim missed. auto.
Qed.

Theorem recurrence k n A : partial_value (S k) n A = (if (n =? 0)%nat then real (initial_value (qubits m) A) else 0) +
  sum (fun a => Q2R (share (move a)) * partial_value k (source a) (pull (only_at (target a) A) (unfolded (move a))))
    (filter (fun a => target a =? n)%nat (arcs_of (vertices G))).
Proof.
  unfold partial_value, paths. rewrite sum_walks. fold paths. f_equal.
  { cbn [contribution odds quantum start]. rewrite Nat.eqb_sym, initial_value_sound. destruct (n =? 0)%nat; lra. }
  erewrite (sum_ext _ _ (filter _ _)) by (intros; symmetry; apply sum_scale). rewrite (sum_swap _ (filter _ _)).
  apply sum_ext. intros [run [j c]] [_ (_ & v & at_v & F)%path_sound]%in_paths. cbn [snd].
  unfold arcs_of, steps, firings_at. cbn [fst]. rewrite at_v, sum_filter, !sum_flat_map.
  (* Only the arcs from the path's own node take part. *)
  rewrite (sum_single _ (numbered _) (j, v)).
  - rewrite sum_flat_map. apply sum_ext. intros f listed. rewrite !sum_map, (firing_sum _ _ _ _ _ _ at_v F listed).
    apply sum_ext. intros e _. cbn [target move source contribution]. rewrite Nat.eqb_refl.
    now destruct (Nat.eqb_spec e n) as [->|].
  - apply (NoDup_map_inv fst). rewrite numbers_of_numbered. apply seq_NoDup.
  - now apply in_numbered.
  - intros [i v'] at_v'%in_numbered other. apply sum_zero. intros a (f & _ & (e & <- & _)%in_map_iff)%in_flat_map.
    cbn [target source contribution]. destruct (Nat.eqb_spec j i); [congruence|]. destruct (e =? n)%nat; lra.
Qed.
End Paths.
