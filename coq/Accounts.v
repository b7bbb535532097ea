(** * From the graph to the ledger

    The first half of the kernel, in one function and one theorem. *)

From Coq Require Import Arith Bool Lia Lra NArith Reals List.
From Spoqpn Require Import Semantics Lists Sums Observables Swaps Events Pomsets OnePath.
From Spoqpn Require Import Graph Quantities Roles Ledger Moves Paths Values Counting Listings.
Import ListNotations.
Open Scope R_scope.

Record graph_evidence := {
  all_events : list event;
  roots : list positive;  (* the square-free parts of the numbers whose roots the model takes *)
  nodes : list node;      (* the first is the start, before [prepare] *)
  quantities : list quantity;
  rounds : nat;           (* for Linear.v *)
  sightings : list sighting;
  watched : list (list nat) }.  (* the sets of transitions that [Fired] is asked of *)

(** The rows of the ledger, if the evidence holds. [ds] are the claimed observations. *)
Definition check_graph (m : model) (q : question) (ds : list diagram) (e : graph_evidence) : option (list row) :=
  let s := setting_of m q (watched e) (all_events e) (roots e) (nodes e) in
  let ix := index_of (quantities e) in
  do first <- hd_error (nodes e);
  check wellformed m && is_root m s first;
  do vertices <- map_all (expand m q s) (nodes e);
  check check_quantities m s ix (rounds e) vertices (quantities e);
  option_map rows_of (ledger m q s ix ds (sightings e) vertices).

Lemma describes_alike m q ds r c c' : alike m q c c' -> describes m q ds r c -> describes m q ds r c'.
Proof.
  intros H [ends (d & ? & shown)]. split; [|exists d; eauto using same_shows, same_fired].
  rewrite <- ends. unfold ending_of. now rewrite (alike_fact_value _ _ _ _ H), (same_store _ _ _ _ H).
Qed.

Lemma pairs_of_distinct {A} (P : A -> A -> Prop) l :
  NoDup l -> (forall a b, In a l -> In b l -> a <> b -> P a b) -> ForallOrdPairs P l.
Proof.
  induction 1 as [|a l fresh _ IH]; intros H; constructor; [|auto with datatypes].
  apply Forall_forall. intros b ?. apply H; auto with datatypes. congruence.
Qed.

Lemma NoDup_map_filter {A B} (f : A -> B) test l : NoDup (map f l) -> NoDup (map f (filter test l)).
Proof.
  induction l as [|a l IH]; simpl; [easy|]. inversion 1 as [|? ? fresh]; subst. destruct (test a); simpl; [|auto].
  constructor; [|auto]. intros (b & E & [? _]%filter_In)%in_map_iff. apply fresh. rewrite <- E. now apply in_map.
Qed.

Section Accounts.
Context {m : model} {q : question} (G : graph m q) (xs : list quantity) (k : nat).
Variables (ds : list diagram) (seen_ : list sighting) (probes : list probe) (entries : list (option row)).
Notation s := (graph_setting G).
Notation ix := (index_of xs).
Notation leads_to run p := (walk (next G) (O, start m) run = Some p).
Notation check_role := (check_role m q s ix (table_of seen_) probes).
Hypotheses (solved : check_quantities m s ix k (vertices G) xs = true).
Hypotheses (sighted : forallb (check_sighting q s (table_of ds)) seen_ = true).
Hypotheses (whole :
  forallb (fun '(i, v) => forallb (never_happens m s ix i) (firings v)) (numbered (vertices G)) = true).
Hypotheses (probed : map_all (probe_of m q s) (words m) = Some probes).
Hypotheses (entered : map_all (fun '(i, v) => check_role i v) (numbered (vertices G)) = Some entries).

Lemma entry_of_vertex j v : nth_error (vertices G) j = Some v ->
  exists e, nth_error entries j = Some e /\ check_role j v = Some e.
Proof.
  intros at_v. apply (Forall2_nth_error _ _ _ (map_all_Forall2 _ _ _ entered) j (j, v)).
  now rewrite nth_error_numbered, at_v.
Qed.

Lemma vertex_of_entry j e : nth_error entries j = Some e ->
  exists v, nth_error (vertices G) j = Some v /\ check_role j v = Some e.
Proof.
  intros ([i v] & at_v & ?)%(Forall2_nth_error_right _ _ _ (map_all_Forall2 _ _ _ entered)).
  rewrite nth_error_numbered in at_v. destruct (nth_error (vertices G) j); inversion at_v; subst; eauto.
Qed.

Lemma entry_is_row j r : nth_error entries j = Some (Some r) -> In r (rows_of entries).
Proof. intros ?%nth_error_In. apply in_flat_map. exists (Some r). simpl. auto. Qed.

(** Each configuration that counts has a path, to a node whose row describes it. *)
Lemma path_to_a_row run c : after m q run = Some c -> counts m q c -> exists run' j c' r,
  same m q run run' /\ length run' = length run /\ leads_to run' (j, c') /\ 0 < weight m c' /\
  nth_error entries j = Some (Some r) /\ describes m q ds r c.
Proof.
  intros ran counted. destruct (has_a_path G _ _ solved whole _ _ ran counted) as (run' & j & c' & ? & ? & path & like).
  apply (alike_counts _ _ _ _ like) in counted. destruct (path_sound _ _ _ _ path) as (_ & v & at_v & _).
  destruct (entry_of_vertex _ _ at_v) as ([r|] & ? & role_);
    [|now apply (no_row_no_count G _ _ _ _ _ _ _ path) in role_].
  exists run', j, c', r. repeat (split; [easy || apply counted|]).
  apply (describes_alike _ _ _ _ _ _ (alike_sym _ _ _ _ like)).
  apply (row_counts G _ _ solved _ _ _ sighted _ _ _ _ _ path at_v role_).
Qed.

Section Selection.
Variables (chosen : snapshot -> Prop) (select : row -> bool).
Hypothesis selects : forall r c, In r (rows_of entries) -> describes m q ds r c -> chosen c <-> select r = true.

Definition selected (j : nat) : bool := match nth_error entries j with Some (Some r) => select r | _ => false end.

(** The paths of at most n steps that have weight, and end in a node whose row is selected. *)
Definition selected_paths (n : nat) : list (list step * snapshot) :=
  map (fun '(run, (_, c)) => (run, c))
    (filter (fun '(_, (j, c)) => selected j && if Rlt_dec 0 (weight m c) then true else false) (paths G (S n))).

Lemma in_selected_paths n run c : In (run, c) (selected_paths n) <->
  exists j, (length run <= n)%nat /\ leads_to run (j, c) /\ selected j = true /\ 0 < weight m c.
Proof.
  unfold selected_paths. rewrite in_map_iff. split.
  - intros ([? [j ?]] & [= -> ->] & [[? ?]%in_paths [? ?]%andb_prop]%filter_In). exists j.
    destruct (Rlt_dec 0 (weight m c)); [auto with arith|easy].
  - intros (j & ? & ? & picked & ?). exists (run, (j, c)). rewrite filter_In, in_paths, picked.
    destruct (Rlt_dec 0 (weight m c)); [auto with arith|easy].
Qed.

Lemma selected_paths_list n : listing m q chosen n (selected_paths n).
Proof.
  split; [|split].
  - intros run c (j & short & path & picked & positive)%in_selected_paths. unfold selected in picked.
    destruct (nth_error entries j) as [[r|]|] eqn:E; try easy. destruct (vertex_of_entry _ _ E) as (v & at_v & role_).
    destruct (row_counts G _ _ solved _ _ _ sighted _ _ _ _ _ path at_v role_) as [described counted].
    split; [apply (path_sound _ _ _ _ path)|]. rewrite (selects r); eauto using entry_is_row.
  - intros run c (ran & short & counted & wanted).
    destruct (path_to_a_row _ _ ran counted) as (run' & j & c' & r & ? & size & ? & ? & E & ?).
    exists run'. split; [|easy]. apply (in_map fst _ (run', c')), in_selected_paths. exists j. unfold selected.
    unfold step in *. rewrite size, E, <- (selects r c); eauto using entry_is_row.
  - apply pairs_of_distinct.
    + unfold selected_paths. rewrite map_map, (map_ext _ fst) by now intros [? []].
      apply NoDup_map_filter, paths_distinct.
    + intros run run' ([? ?] & <- & (? & _ & path & _)%in_selected_paths)%in_map_iff
        ([? ?] & <- & (? & _ & path' & _)%in_selected_paths)%in_map_iff different ?.
      now apply different, (paths_differ G _ _ solved whole _ _ _ _ path path').
Qed.

(** The sum over the selected paths, node by node. Paths without weight read 0, so they may as well take part. *)
Lemma selected_sum n P : In P (words m) -> sum (fun x => reading m q P (snd x)) (selected_paths n) =
  sum (fun j => if selected j
                then sum (fun '(_, (j', c)) => if (j' =? j)%nat then reading m q P c else 0) (paths G (S n)) else 0)
    (seq 0 (length entries)).
Proof.
  intros word. unfold selected_paths. rewrite sum_map, sum_filter, <- (sum_filter _ selected),
    (sum_swap _ (filter _ _)).
  apply sum_ext. intros [run [j c]] [_ (_ & v & at_v & F)%path_sound]%in_paths. cbn [snd].
  destruct (entry_of_vertex _ _ at_v) as (e & at_e & _). rewrite sum_filter, (sum_single _ _ j), Nat.eqb_refl.
  - destruct (selected j), (Rlt_dec 0 (weight m c)) as [|weightless]; try easy.
    symmetry. apply (weightless_reading G _ _ _ probed word). unfold weight in weightless.
    pose proof (odds_positive _ _ _ _ _ _ F). destruct (trace_nonneg (qubits m) (quantum c)); [nra|easy].
  - apply seq_NoDup.
  - apply in_seq. split; [lia|]. apply nth_error_Some. congruence.
  - intros i _ ->%Nat.neq_sym%Nat.eqb_neq. now destruct (selected i).
Qed.

Lemma rows_by_node (f : row -> R) : sum f (filter select (rows_of entries)) =
  sum (fun j => match nth_error entries j with Some (Some r) => if select r then f r else 0 | _ => 0 end)
    (seq 0 (length entries)).
Proof.
  rewrite sum_filter. clear. induction entries as [|e rest IH]; [easy|]. cbn [length seq].
  rewrite <- seq_shift, sum_cons, sum_map. cbn [nth_error]. rewrite <- IH.
  destruct e; simpl; [easy|now rewrite Rplus_0_l].
Qed.

Theorem selected_rows_add_up v : (forall i P, nth_error (words m) i = Some P ->
  v P = sum (fun r => real (nth i (readings r) [])) (filter select (rows_of entries))) -> Omega m q chosen v.
Proof.
  intros sums. split; [exists selected_paths; apply selected_paths_list|]. intros L lists P word.
  destruct (In_nth_error _ _ word) as [i at_i]. rewrite (sums _ _ at_i), rows_by_node. eapply converges_ext.
  { intros n. rewrite (listings_agree _ _ _ _ _ _ P (lists n) (selected_paths_list n)). symmetry.
    now apply selected_sum. }
  apply sum_converges. intros j _. unfold selected.
  destruct (nth_error entries j) as [[r|]|] eqn:E; [destruct (select r)|..]; try apply constant_converges.
  destruct (vertex_of_entry _ _ E) as (x & at_x & role_).
  intros e [n close]%(readings_converge G _ _ solved _ _ _ _ _ _ _ at_x role_ probed at_i). exists n. auto.
Qed.
End Selection.
End Accounts.

Theorem check_graph_sound m q ds e rows : check_graph m q ds e = Some rows -> accounts m q ds rows.
Proof.
  unfold check_graph. intros H. succeeded H. apply andb_prop in E0 as [well root].
  destruct (ledger _ _ _ _ _ _ _) as [entries|] eqn:L; [injection H as <-|easy]. unfold ledger in L. succeeded L.
  set (G := Build_graph m q _ _ _ _ _ well (ex_intro _ _ (conj E root)) E1). split.
  - intros run c ran counted.
    destruct (path_to_a_row G _ _ _ _ _ _ E2 E0 E3 L _ _ ran counted) as (_ & j & _ & r & _ & _ & _ & _ & ? & ?).
    eauto using entry_is_row.
  - intros chosen select v selects. now apply (selected_rows_add_up G _ _ _ _ _ _ E2 E0 E3 E4 L).
Qed.
