(** * The claimed amounts are the values

    The sums over ever longer paths converge to the quantities' amounts, and so does the value of any observable that
    is a combination of them. *)

From Coq Require Import Arith Bool Lia Lra Qreals Reals List.
From Spoqpn Require Import Semantics Lists Sums Surds Observables Programs Linear.
From Spoqpn Require Import Graph Quantities Moves OnePath Walks Paths.
Import ListNotations.
Open Scope R_scope.

(** ** Limits *)

Lemma constant_converges x : Un_cv (fun _ => x) x.
Proof. intros e positive. exists O. intros. now rewrite R_dist_eq. Qed.

Lemma converges_ext u v x : (forall k, u k = v k) -> Un_cv u x -> Un_cv v x.
Proof. intros E H e [n close]%H. exists n. intros k. rewrite <- E. apply close. Qed.

Lemma sum_converges {A} (u : nat -> A -> R) (f : A -> R) l :
  (forall a, In a l -> Un_cv (fun k => u k a) (f a)) -> Un_cv (fun k => sum (u k) l) (sum f l).
Proof. induction l; simpl; intros H; [apply constant_converges|apply CV_plus; auto]. Qed.

Section Values.
Context {m : model} {q : question} (G : graph m q) (quantities : list quantity).
Notation s := (graph_setting G).
Notation ix := (index_of quantities).
Notation mean := (mean (qubits m)).
Notation origin := (O, start m).

(** ** Combinations *)

Definition made_of (n : nat) (parts : expansion) : Prop :=
  forall j x c, In (j, x, c) parts -> nth_error quantities j = Some x /\ site x = n.

Lemma eliminate_sound n fuel : forall A parts, eliminate fuel ix n A = Some parts ->
  made_of n parts /\ forall rho, mean A rho = sum (fun '(_, x, c) => real c * mean (sought x) rho) parts.
Proof.
  induction fuel as [|fuel IH]; intros [|[P c] rest] parts H; cbn [eliminate] in H; try (now inversion H).
  destruct (look_up ix n P) as [[j x]|] eqn:found; [|easy]. cbn [snd] in H.
  apply find_some in found as [listed [<-%Nat.eqb_eq starts]%andb_prop]. cbn [snd buckets index_of] in *.
  rewrite group_group_by, filter_In, in_numbered in listed.
  destruct (sought x) as [|[P' first] others] eqn:shape; [easy|]. cbn [leading fst] in starts.
  destruct (compare_strings P P') eqn:E; try easy. apply compare_strings_eq in E as <-.
  succeeded H. injection H as <-. apply IH in E0 as [made remainder]. split.
  - intros j' x' c' [[= <- <- <-]|?]; [easy|eauto].
  - intros rho. rewrite sum_cons, <- remainder, shape, mean_oplus, mean_oopp, mean_oscale, !mean_cons.
    rewrite (is_one_sound _ E). lra.
Qed.

Lemma express_sound n A parts : express m s ix n A = Some parts -> made_of n parts /\
  forall k, partial_value G k n A = sum (fun '(_, x, c) => real c * partial_value G k n (sought x)) parts.
Proof.
  unfold express. intros H. succeeded H. apply eliminate_sound in H as [made means]. split; [easy|]. intros k.
  transitivity (sum (fun x =>
    sum (fun w => real (snd x) * contribution (m := m) n (sought (snd (fst x))) (snd w)) (paths G k))
      parts).
  2: { apply sum_ext. intros [[j x] c] _. apply sum_scale. }
  rewrite sum_swap. apply sum_ext. intros [run [j c]] [_ (_ & v & [at_v _]%node_of_vertex & F)%path_sound]%in_paths.
  cbn [contribution snd]. destruct (Nat.eqb_spec j n) as [->|]; [|symmetry; apply sum_zero; intros; lra].
  cbn [node_table graph_setting setting_of] in E. rewrite get_table_of, at_v in E. injection E as <-.
  rewrite <- (mean_prune _ _ A _ (qubits_fit _ _ _ _ _ _ F)), means, <- sum_scale.
  apply sum_ext. intros [[? ?] ?] _. cbn [fst snd]. lra.
Qed.

(** ** The equations *)

Definition unknown (k j : nat) : R :=
  match nth_error quantities j with Some x => partial_value G k (site x) (sought x) | None => 0 end.

Lemma inflow_sound A a flow k : inflow m s ix A a = Some flow ->
  Q2R (share (move a)) * partial_value G k (source a) (pull (only_at (target a) A) (unfolded (move a)))
  = sum (fun '(j, c) => real c * unknown k j) flow.
Proof.
  unfold inflow. intros H. succeeded H. injection H as <-. apply express_sound in E as [made values].
  rewrite sum_map. erewrite sum_ext, <- (values k).
  - unfold partial_value. rewrite <- sum_scale. apply sum_ext. intros [run [j d]] _. cbn [contribution snd].
    rewrite mean_oscale, real_of_Q. destruct (j =? source a)%nat; lra.
  - intros [[j x] d] [found <-]%made. unfold unknown. now rewrite found.
Qed.

Variable rounds : nat.
Hypothesis checked : check_quantities m s ix rounds (vertices G) quantities = true.

Theorem quantity_converges j x : nth_error quantities j = Some x ->
  Un_cv (fun k => partial_value G k (site x) (sought x)) (real (amount x)).
Proof.
  unfold check_quantities in checked. destruct (map_all _ quantities) as [equations|] eqn:formed; [|easy].
  apply map_all_Forall2 in formed. intros found.
  destruct (Forall2_nth_error _ _ _ formed _ _ found) as (e & at_j & E).
  replace (amount x) with (solution e) by (unfold equation_of in E; succeeded E; now injection E as <-).
  apply (converges_ext (fun k => unknown k j)); [intros; unfold unknown; now rewrite found|].
  apply (solved_converges _ _ checked); [..|easy]; clear - formed.
  { intros i. unfold unknown. now destruct (nth_error quantities i). }
  intros k i e at_i. destruct (Forall2_nth_error_right _ _ _ formed _ _ at_i) as (x & found & E).
  unfold unknown at 1. rewrite found, recurrence. unfold equation_of in E. succeeded E. injection E as <-.
  cbn [constant terms]. f_equal; [now destruct (site x =? 0)%nat|].
  rewrite <- group_group_by. apply map_all_Forall2 in E0. clear at_i. induction E0 as [|a flow ? ? flows ? IH]; [easy|].
  cbn [concat]. now rewrite sum_cons, sum_app, (inflow_sound _ _ _ k flows), IH.
Qed.

Theorem amount_at_sound n A x : amount_at m s ix n A = Some x -> Un_cv (fun k => partial_value G k n A) (real x).
Proof.
  unfold amount_at. intros H. succeeded H. injection H as <-. apply express_sound in E as [made values].
  apply (converges_ext _ _ _ (fun k => eq_sym (values k))). rewrite real_ssum.
  apply (sum_converges (fun k '(_, x, c) => real c * partial_value G k n (sought x))).
  intros [[j x] d] [found <-]%made. rewrite real_times.
  apply CV_mult; [apply constant_converges|now apply (quantity_converges j)].
Qed.

(** If a probability sums to 0 over the paths to a node, it is 0 after each of them. *)
Theorem zero_on_every_path n A x : amount_at m s ix n A = Some x -> real x = 0 ->
  (forall run c, walk (next G) origin run = Some (n, c) -> 0 <= mean A (quantum c)) ->
  forall run c, walk (next G) origin run = Some (n, c) -> mean A (quantum c) = 0.
Proof.
  intros limit%amount_at_sound zero nonneg run c path. rewrite zero in limit.
  assert (weighted : forall run j c, walk (next G) origin run = Some (j, c) -> 0 < odds c).
  { now intros ? ? ? (_ & ? & _ & [])%path_sound. }
  destruct (nonneg _ _ path) as [positive|]; [exfalso|easy].
  apply (Rmult_lt_0_compat _ _ (weighted _ _ _ path)) in positive.
  destruct (limit _ positive) as [k close]. specialize (close (k + S (length run))%nat (Nat.le_add_r _ _)).
  apply Rabs_def2 in close as [small _].
  enough (contribution (m := m) n A (n, c) <= partial_value G (k + S (length run)) n A) as large.
  { cbn [contribution] in large. rewrite Nat.eqb_refl in large. lra. }
  apply (term_le_sum (fun w => contribution n A (snd w)) _ (run, (n, c))); [|apply in_paths; split; [lia|easy]].
  intros [run' [j c']] [_ path']%in_paths. cbn [contribution snd]. destruct (Nat.eqb_spec j n) as [->|]; [|lra].
  apply Rmult_le_pos; eauto using Rlt_le.
Qed.
End Values.
