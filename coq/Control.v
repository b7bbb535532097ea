(** * The classical part of a node

    A node stands for many runs, and says what they have in common: the marking, some of the variables, and which of
    the question's [Fired] facts hold. This file computes from that what the definition computes from a snapshot. *)

From Coq Require Import Arith Bool NArith Reals ZArith String List.
From Spoqpn Require Import Semantics Lists Known.
Import ListNotations.
Open Scope nat_scope.

Record control := { tokens : N; variables : known Z; has_fired : list bool }.

Fixpoint list_eqb {A} (eqb : A -> A -> bool) (l l' : list A) : bool :=
  match l, l' with [], [] => true | a :: l, b :: l' => eqb a b && list_eqb eqb l l' | _, _ => false end.

Lemma list_eqb_eq {A} (eqb : A -> A -> bool) : (forall a b, eqb a b = true -> a = b) ->
  forall l l', list_eqb eqb l l' = true -> l = l'.
Proof. intros H. induction l; intros [|b l']; simpl; try easy. intros [->%H ->%IHl]%andb_prop. easy. Qed.

Section Control.
Variables (m : model) (q : question).

Definition initially (v : variable) : Z := nth v (initial m) 0%Z.

(** ** Conditions and labels *)

Definition try_holds (k : known Z) (e : expression variable) : option bool :=
  do z <- try_evaluate (recall initially k) e; Some (is_true z).

Lemma try_holds_sound k (s : valuation) e b : agrees initially k s -> try_holds k e = Some b -> holds s e = b.
Proof.
  unfold try_holds, holds. intros A H. succeeded H. rewrite (try_evaluate_sound _ s A _ _ E). congruence.
Qed.

Fixpoint try_text (k : known Z) (pieces : list piece) : option string :=
  match pieces with
  | [] => Some ""%string
  | [Text t] => Some t
  | Text t :: rest => do tail <- try_text k rest; Some (t ++ tail)%string
  | Decimal v :: rest =>
      do z <- recall initially k v; do tail <- try_text k rest;
        Some (piece_text (fun _ => z) (Decimal v) ++ tail)%string
  end.

Lemma try_text_sound k s : agrees initially k s ->
  forall pieces text, try_text k pieces = Some text -> fold_right append ""%string (map (piece_text s) pieces) = text.
Proof.
  intros A. induction pieces as [|[t|v] rest IH]; intros text H; cbn in *; [congruence|..].
  - destruct rest; [injection H as <-; cbn; induction t; cbn; congruence|].
    succeeded H. rewrite (IH _ eq_refl). congruence.
  - succeeded H. rewrite (IH _ eq_refl), (A _ _ E). congruence.
Qed.

Fixpoint try_label (k : known Z) (cs : list (expression variable * list piece)) : option string :=
  match cs with
  | [] => Some ""%string
  | (condition, pieces) :: rest => do b <- try_holds k condition; if b then try_text k pieces else try_label k rest
  end.

Lemma try_label_sound k (s : valuation) t l : agrees initially k s -> try_label k (cases t) = Some l -> label t s = l.
Proof.
  intros A. unfold label. induction (cases t) as [|[condition pieces] rest IH]; cbn; intros H; [congruence|].
  destruct (try_holds k condition) as [b|] eqn:E; [|easy]. rewrite (try_holds_sound _ _ _ _ A E).
  destruct b; eauto using try_text_sound.
Qed.

(** ** Facts *)

(** The sets of transitions of which an asked condition wants to know whether one has fired. *)
Variable watch : list (list nat).

Record control_fits (n : control) (c : snapshot) : Prop := {
  tokens_fit : forall p, digit (tokens n) p = marking c p;
  variables_fit : agrees initially (variables n) (store c);
  fired_fits : has_fired n = map (fun ts => existsb (fun step => member (fst step) ts) (fired c)) watch }.

Definition try_fact (n : control) (f : fact) : option Z :=
  match f with
  | Value v => recall initially (variables n) v
  | Marked p => Some (Z.b2z (digit (tokens n) p))
  | Marking ps => Some (Z.b2z (forallb (fun p => Bool.eqb (digit (tokens n) p) (member p ps)) (seq 0 (places m))))
  | Fired ts => do (_, b) <- find (fun x => list_eqb Nat.eqb ts (fst x)) (combine watch (has_fired n)); Some (Z.b2z b)
  end.

Lemma try_fact_sound n c : control_fits n c -> forall f z, try_fact n f = Some z -> fact_value m c f = z.
Proof.
  intros [M V F] [v|p|ps|ts] z H; cbn in *.
  - now apply V.
  - rewrite <- M. congruence.
  - injection H as <-. f_equal. induction (seq 0 (places m)); cbn; [easy|]. now rewrite M, IHl.
  - succeeded H. apply find_some in E as [listed ->%list_eqb_eq]; [|apply Nat.eqb_eq].
    rewrite F in listed. injection H as <-. clear F. induction watch as [|ts rest IH]; [easy|].
    destruct listed as [[= -> <-]|]; auto.
Qed.

(** ** Enabling and moving *)

(** A transition with its number, the places that must be marked and those that must be empty, and its qubits. *)
Record rule := { number : nat; text : transition; consumes : N; fills : N }.

Definition rule_of '((i, t) : nat * transition) : rule :=
  {| number := i; text := t; consumes := set_of (from t); fills := N.ldiff (set_of (to t)) (set_of (from t)) |}.

Definition has_tokens (n : control) (r : rule) : bool :=
  subset (consumes r) (tokens n) && (N.land (fills r) (tokens n) =? 0)%N.

Lemma has_tokens_spec n c i t : control_fits n c -> has_tokens n (rule_of (i, t)) =
  forallb (marking c) (from t) && forallb (fun p => member p (from t) || negb (marking c p)) (to t).
Proof.
  intros [M _ _]. unfold has_tokens. cbn [rule_of consumes fills]. f_equal; apply eq_true_iff_eq.
  - rewrite subset_spec, forallb_forall. split; intros H p; specialize (H p);
      now rewrite digit_set_of, member_in, M in *.
  - rewrite N.eqb_eq, forallb_forall. split.
    + intros E p listed%member_in. apply (f_equal (fun s => digit s p)) in E.
      rewrite digit_land, digit_ldiff, !digit_set_of, digit_0, M, listed in E.
      now destruct (member p (from t)), (marking c p).
    + intros H. apply digit_ext. intros p. specialize (H p). rewrite <- member_in in H.
      rewrite digit_land, digit_ldiff, !digit_set_of, digit_0, M.
      destruct (member p (to t)), (member p (from t)), (marking c p); auto. now symmetry; apply H.
Qed.

(** The enabled ones among [rules]. [deep] says whether the node has as many events as the depth allows. *)
Fixpoint enabled_rules (n : control) (deep : bool) (rules : list rule) : option (list rule) :=
  match rules with
  | [] => Some []
  | r :: rest =>
      if has_tokens n r && negb (member (number r) (never q)) && negb (scheduled q && has_label (text r) && deep) then
        do b <- try_holds (variables n) (guard (text r)); do others <- enabled_rules n deep rest;
        Some (if b then r :: others else others)
      else enabled_rules n deep rest
  end.

Lemma enabled_rules_sound n c : control_fits n c -> forall l rs,
  enabled_rules n (at_depth q c) (map rule_of l) = Some rs ->
    rs = map rule_of (filter (fun '(i, t) => enabled q c i t) l).
Proof.
  intros fits. induction l as [|[i t] l IH]; intros rs H; [now inversion H|].
  cbn [map enabled_rules filter] in *. rewrite (has_tokens_spec _ _ _ _ fits) in H. cbn [rule_of number text] in H.
  unfold enabled at 1.
  set (contact := forallb _ (to t)) in *.
  destruct (member i (never q)), (forallb (marking c) (from t)), contact, (scheduled q && _ && _);
    cbn [andb negb] in *; rewrite ?andb_false_r, ?andb_true_r; auto.
  succeeded H. injection H as <-. rewrite (try_holds_sound _ _ _ _ (variables_fit _ _ fits) E), (IH _ eq_refl).
  now destruct b.
Qed.

(** Whether [n'] has the marking and the facts that a firing of the rule leaves. *)
Definition moves_tokens (n : control) (r : rule) (n' : control) : bool :=
  (tokens n' =? N.lor (set_of (to (text r))) (N.ldiff (tokens n) (consumes r)))%N
  && list_eqb Bool.eqb (has_fired n') (map (fun '(ts, b) => b || member (number r) ts) (combine watch (has_fired n))).

(** The snapshot that [fire] gives. *)
Definition successor (c : snapshot) (i : nat) (t : transition) (b : branch) : snapshot := {|
  marking p := member p (to t) || marking c p && negb (member p (from t));
  store := fst b; quantum := apply (snd b) (quantum c); odds := (odds c * factor m q c t)%R;
  fired := fired c ++ [(i, label t (fst b))] |}.

Lemma fire_spec c i k c' : fire m q c (i, k) = Some c' <-> exists t b,
  nth_error (net m) i = Some t /\ enabled q c i t = true /\ nth_error (branches (effect t) (store c)) k = Some b /\
  c' = successor c i t b.
Proof.
  unfold fire. split.
  - intros H. succeeded H. injection H as <-. subst. eexists _, (_, _). eauto.
  - now intros (t & [s K] & -> & -> & -> & ->).
Qed.

Lemma moves_tokens_sound n n' c i t b : control_fits n c -> moves_tokens n (rule_of (i, t)) n' = true ->
  agrees initially (variables n') (fst b) -> control_fits n' (successor c i t b).
Proof.
  intros [M _ F] [tokens'%N.eqb_eq fired'%(list_eqb_eq _ eqb_prop)]%andb_prop V. split; cbn in *; [|easy|].
  - intros p. now rewrite tokens', digit_lor, digit_ldiff, !digit_set_of, M.
  - rewrite fired', F. clear. induction watch as [|ts rest IH]; cbn; [easy|].
    rewrite IH, existsb_app. cbn. now rewrite orb_false_r.
Qed.
End Control.
