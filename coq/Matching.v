(** * Deciding whether two observations are isomorphic

    Each event is given a colour that no isomorphism changes, from its label and the colours before and after it. The
    sum of the colours tells nearly all observations apart. Where it ties, a complete search matches events of equal
    colour. *)

From Coq Require Import Arith Bool Lia NArith Permutation String List.
From Spoqpn Require Import Semantics Lists Pomsets Events.
Import ListNotations.
Open Scope nat_scope.

Record vertex := { vertex_number : nat; vertex_event : event; colour : N }.

Definition below (x y : vertex) : bool := digit (event_past (vertex_event y)) (vertex_number x).

Definition vertex_of (es : table event) (e : nat) : vertex :=
  let found := event_at es e in
  {| vertex_number := e; vertex_event := found; colour := hash_text (event_label found) |}.

Definition influence (x y : vertex) : N :=
  if below y x then (3 * colour y)%N else if below x y then N.shiftl (colour y) 30 else 0%N.
Definition recolour (l : list vertex) (x : vertex) : vertex :=
  {| vertex_number := vertex_number x; vertex_event := vertex_event x;
     colour := scramble (colour x + total (influence x) l) |}.
Definition refine (l : list vertex) : list vertex := map (recolour l) l.

Record outline := { fingerprint : N; vertices : list vertex }.

Definition outline_of (es : table event) (s : N) : outline :=
  let l := refine (refine (map (vertex_of es) (members s))) in {| fingerprint := total colour l; vertices := l |}.

Definition alike_vertices (x y : vertex) : bool :=
  (colour x =? colour y)%N && String.eqb (event_label (vertex_event x)) (event_label (vertex_event y)).
Definition compatible (p p' : vertex * vertex) : bool :=
  Bool.eqb (below (fst p) (fst p')) (below (snd p) (snd p'))
  && Bool.eqb (below (fst p') (fst p)) (below (snd p') (snd p)).

(** Whether the pairs that are [done] can be extended by pairing off [l] with [l']. The conditionals keep the search
    lazy under [vm_compute]. *)
Fixpoint pairs_off (l : list vertex) (done : list (vertex * vertex)) (l' : list vertex) : bool :=
  match l with
  | [] => match l' with [] => true | _ => false end
  | x :: rest =>
      (fix try (tried untried : list vertex) : bool :=
        match untried with
        | [] => false
        | y :: others =>
            let done' := (x, y) :: done in
            if (if alike_vertices x y then
                  if forallb (compatible (x, y)) done' then pairs_off rest done' (rev_append tried others) else false
                else false)
            then true else try (y :: tried) others
        end) [] l'
  end.

Definition matches (a b : outline) : bool :=
  if (fingerprint a =? fingerprint b)%N then pairs_off (vertices a) [] (vertices b) else false.

(** ** The search finds a matching if there is one *)

Definition fit (ps done : list (vertex * vertex)) : Prop := forall p, In p ps ->
  alike_vertices (fst p) (snd p) = true /\ forall p', In p' ps \/ In p' done -> compatible p p' = true.

Definition matching (done : list (vertex * vertex)) (l l' : list vertex) : Prop :=
  exists ps, map fst ps = l /\ Permutation (map snd ps) l' /\ fit ps done.

Lemma compatible_sym p p' : compatible p p' = compatible p' p.
Proof. apply andb_comm. Qed.

Lemma fit_cons p ps done : fit (p :: ps) done <->
  alike_vertices (fst p) (snd p) = true /\ forallb (compatible p) (p :: done) = true /\ fit ps (p :: done).
Proof.
  rewrite forallb_forall. unfold fit. simpl. split.
  - intros H. split; [apply H; auto|]. split; [|intros p' listed; split]; intros; apply H; tauto.
  - intros (? & first & rest) p' [<-|listed]; (split; [auto; now apply rest|]); intros p'' [[<-|?]|?]; auto.
    1: rewrite compatible_sym.
    all: apply rest; auto.
Qed.

Lemma pairs_off_step x rest done l' : pairs_off (x :: rest) done l' = true <-> exists u y v, l' = u ++ y :: v /\
  alike_vertices x y = true /\ forallb (compatible (x, y)) ((x, y) :: done) = true /\
  pairs_off rest ((x, y) :: done) (u ++ v) = true.
Proof.
  cbn [pairs_off]. match goal with |- ?loop [] l' = true <-> _ => set (try := loop) end.
  setoid_rewrite <- (app_nil_l (_ ++ _)) at 2. change (@nil vertex) with (rev (@nil vertex)) at 2.
  generalize (@nil vertex). induction l' as [|y others IH]; intros tried.
  { split; [easy|]. now intros ([] & ? & ? & ? & _). }
  cbn [try]. fold try. rewrite <- orb_lazy_alt, <- !andb_lazy_alt, orb_true_iff, !andb_true_iff, IH, rev_append_rev.
  cbn [rev]. setoid_rewrite <- app_assoc. split.
  - intros [?|(u & y' & v & -> & ?)]; [now exists [], y, others|now exists (y :: u), y', v].
  - intros ([|z u] & y' & v & [= <- ->] & ?); [now left|right; now exists u, y', v].
Qed.

Lemma pairs_off_spec l : forall done l', pairs_off l done l' = true <-> matching done l l'.
Proof.
  induction l as [|x rest IH]; intros done l'.
  { split; [destruct l'; [now exists []|easy]|]. intros ([] & ? & P & _); [|easy]. now rewrite (Permutation_nil P). }
  rewrite pairs_off_step. split.
  - intros (u & y & v & -> & ? & ? & (ps & <- & P & ?)%IH). exists ((x, y) :: ps). rewrite fit_cons.
    split; [easy|]. split; [now apply Permutation_cons_app|auto].
  - intros ([|[? y] ps] & [= -> <-] & P & F). apply fit_cons in F as (? & ? & ?).
    destruct (in_split y l') as (u & v & ->); [apply (Permutation_in _ P); now left|].
    exists u, y, v. repeat (split; [easy|]). apply IH. exists ps. eauto using Permutation_cons_app_inv.
Qed.

(** ** Colours agree along a matching *)

Lemma fit_spec ps : fit ps [] <-> forall p p', In p ps -> In p' ps ->
  colour (fst p) = colour (snd p) /\ event_label (vertex_event (fst p)) = event_label (vertex_event (snd p)) /\
  below (fst p) (fst p') = below (snd p) (snd p').
Proof.
  unfold fit, alike_vertices, compatible. split.
  - intros H p p' listed listed'. destruct (H p listed) as [[?%N.eqb_eq ?%String.eqb_eq]%andb_prop C].
    now destruct (andb_prop _ _ (C p' (or_introl listed'))) as [?%eqb_prop _].
  - intros H p listed. destruct (H p p) as (-> & -> & _); auto. rewrite N.eqb_refl, String.eqb_refl. split; [easy|].
    intros p' [listed'|[]].
    destruct (H p p' listed listed') as (_ & _ & ->), (H p' p listed' listed) as (_ & _ & ->). now rewrite !eqb_reflx.
Qed.

Lemma matching_refine l l' : matching [] l l' -> matching [] (refine l) (refine l').
Proof.
  intros (ps & <- & P & F). exists (map (fun p => (recolour (map fst ps) (fst p), recolour l' (snd p))) ps).
  unfold refine. split; [now rewrite !map_map|]. split.
  { rewrite <- (Permutation_map (recolour l') P). now rewrite !map_map. }
  rewrite fit_spec in *. intros ? ? (p & <- & listed)%in_map_iff (p' & <- & listed')%in_map_iff.
  destruct (F p p') as (C & ? & ?); auto. repeat split; auto. cbn [fst snd recolour colour]. rewrite C. do 2 f_equal.
  rewrite <- (total_permutation _ _ _ P), !total_map. apply total_ext. intros p'' listed''. unfold influence.
  now destruct (F p'' p listed'' listed) as (-> & _ & ->), (F p p'' listed listed'') as (_ & _ & ->).
Qed.

Lemma matching_total l l' : matching [] l l' -> total colour l = total colour l'.
Proof.
  intros (ps & <- & P & F). rewrite <- (total_permutation _ _ _ P), !total_map. apply total_ext.
  intros p listed. now apply (proj1 (fit_spec ps) F p p).
Qed.

(** ** Matchings are isomorphisms *)

Lemma isomorphism_permutes es s o es' s' o' : presents es s o -> presents es' s' o' -> isomorphic o o' ->
  exists f g, embedding (pomset_of es s) (pomset_of es' s') f g /\ Permutation (map f (members s)) (members s').
Proof.
  intros H H' I. assert (isomorphic (pomset_of es s) (pomset_of es' s')) as (f & g & forth & back & order).
  { destruct H, H'. eauto using isomorphic_trans, isomorphic_sym. }
  assert (E : embedding (pomset_of es s) (pomset_of es' s') f g) by (split; auto; apply forth).
  exists f, g. split; [easy|]. apply NoDup_Permutation; [|apply members_once|].
  - apply (NoDup_map_inv g). rewrite map_map, (map_ext_in _ id), map_id; [apply members_once|].
    intros e listed%in_members. now apply forth, (presents_events _ _ _ _ H).
  - intros e'. rewrite in_map_iff. setoid_rewrite in_members. rewrite <- (presents_events _ _ _ _ H').
    setoid_rewrite <- (presents_events _ _ _ _ H).
    split; [intros (e & <- & ?)|intros [? ?]%back]; eauto using keeps_events.
Qed.

Lemma isomorphic_matching es s o es' s' o' : presents es s o -> presents es' s' o' -> isomorphic o o' ->
  matching [] (map (vertex_of es) (members s)) (map (vertex_of es') (members s')).
Proof.
  intros H H' I. destruct (isomorphism_permutes _ _ _ _ _ _ H H' I) as (f & g & E & P).
  exists (map (fun e => (vertex_of es e, vertex_of es' (f e))) (members s)). split; [now rewrite map_map|]. split.
  { rewrite <- (Permutation_map (vertex_of es') P). now rewrite !map_map. }
  apply fit_spec. intros ? ? (e & <- & listed%in_members)%in_map_iff (e' & <- & listed'%in_members)%in_map_iff.
  cbn [fst snd vertex_of colour vertex_event]. rewrite (embedded_label _ _ _ _ _ _ _ _ H E listed).
  repeat split. apply eq_true_iff_eq, E; now apply (presents_events _ _ _ _ H).
Qed.

(** The second member of the first pair whose first is [i]. *)
Definition partner {A} (this that : A -> nat) (ps : list A) (i : nat) : nat :=
  match find (fun p => this p =? i) ps with Some p => that p | None => 0 end.

Lemma partner_of {A} (this that : A -> nat) ps p :
  NoDup (map this ps) -> In p ps -> partner this that ps (this p) = that p.
Proof.
  unfold partner. induction ps as [|p' ps IH]; [easy|]. simpl. intros [once ?]%NoDup_cons_iff [->|listed].
  - now rewrite Nat.eqb_refl.
  - destruct (Nat.eqb_spec (this p') (this p)) as [E|]; [|auto]. destruct once. rewrite E. now apply in_map.
Qed.

Definition depicts (es : table event) (s : N) (l : list vertex) : Prop :=
  Permutation (map vertex_number l) (members s) /\ forall x, In x l -> vertex_event x = event_at es (vertex_number x).

Lemma outline_depicts es s : depicts es s (vertices (outline_of es s)).
Proof.
  assert (kept : forall l, depicts es s l -> depicts es s (refine l)).
  { intros l [P E]. unfold refine. split; [now rewrite map_map|]. intros ? (x & <- & ?)%in_map_iff. now apply (E x). }
  apply kept, kept. split; [now rewrite map_map, map_id|]. now intros ? (e & <- & _)%in_map_iff.
Qed.

Lemma depicts_pairs {A} es s o (side : A -> vertex) ps : presents es s o -> depicts es s (map side ps) ->
  let number p := vertex_number (side p) in
  NoDup (map number ps) /\ (forall e, is_event (pomset_of es s) e <-> exists p, number p = e /\ In p ps) /\
  (forall p, In p ps -> label_at (pomset_of es s) (number p) = event_label (vertex_event (side p))) /\
  (forall p p', In p' ps -> precedes (pomset_of es s) (number p) (number p') <-> below (side p) (side p') = true).
Proof.
  intros H [P E] number. rewrite map_map in P. fold number in P.
  assert (listed : forall e, digit s e = true <-> In e (map number ps)) by (intros e; now rewrite P, in_members).
  split; [rewrite P; apply members_once|]. split; [|split].
  - intros e. now rewrite (presents_events _ _ _ _ H), listed, in_map_iff.
  - intros p ?. cbn. now rewrite (proj2 (listed _)), E by now apply in_map.
  - intros p p' ?. unfold below. now rewrite E by now apply in_map.
Qed.

Lemma matching_isomorphic es s o l es' s' o' l' : presents es s o -> presents es' s' o' ->
  depicts es s l -> depicts es' s' l' -> matching [] l l' -> isomorphic o o'.
Proof.
  intros H H' D D' (ps & <- & P & F). rewrite fit_spec in F.
  destruct (depicts_pairs _ _ _ fst ps H D) as (once & events & labels & order).
  destruct (depicts_pairs _ _ _ snd ps H') as (once' & events' & labels' & order').
  { split; [rewrite P|intros x; rewrite P]; apply D'. }
  apply (isomorphic_trans _ _ _ (presented _ _ _ H)), isomorphic_sym, (isomorphic_trans _ _ _ (presented _ _ _ H')).
  set (left (p : vertex * vertex) := vertex_number (fst p)). set (right (p : vertex * vertex) := vertex_number (snd p)).
  pose proof (fun p => partner_of left right ps p once) as forth.
  pose proof (fun p => partner_of right left ps p once') as back.
  exists (partner right left ps), (partner left right ps). subst left right. cbn beta in *. split; [|split].
  - intros ? (p & <- & listed)%events'. rewrite back, forth, labels, labels' by easy. split; [now apply (F p p)|easy].
  - intros ? (p & <- & listed)%events. rewrite forth, back, events' by easy. eauto.
  - intros ? ? (p & <- & ?)%events' (p' & <- & ?)%events'. rewrite !back, order, order' by easy.
    now destruct (F p p') as (_ & _ & ->).
Qed.

Theorem matches_spec es s o es' s' o' : presents es s o -> presents es' s' o' ->
  matches (outline_of es s) (outline_of es' s') = true <-> isomorphic o o'.
Proof.
  intros H H'. unfold matches. rewrite <- andb_lazy_alt, andb_true_iff, N.eqb_eq, pairs_off_spec. split.
  - intros [_ M]. exact (matching_isomorphic _ _ _ _ _ _ _ _ H H' (outline_depicts _ _) (outline_depicts _ _) M).
  - intros M%(isomorphic_matching _ _ _ _ _ _ H H')%matching_refine%matching_refine.
    split; [now apply matching_total|easy].
Qed.

(* Unfolding the hashes would only send unification astray. *)
Global Opaque outline_of.
