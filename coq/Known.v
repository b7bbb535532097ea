(** * Partial knowledge of a function

    A node may forget whatever it likes, such as the value of a bit, so that runs which differ only there can meet in
    it. Nothing has to be argued about what is dead: the kernel refuses as soon as it needs something forgotten. *)

From Coq Require Import Arith Bool NArith ZArith List.
From Spoqpn Require Import Semantics Lists.
Import ListNotations.
Open Scope nat_scope.

(** What is neither forgotten nor among the entries has its default value. *)
Record known (A : Type) := { forgotten : N; entries : list (nat * A) }.
Arguments forgotten {A}. Arguments entries {A}.

Section Known.
Context {A : Type} (default : nat -> A).

Fixpoint entry (l : list (nat * A)) (i : nat) : A :=
  match l with [] => default i | (j, a) :: l => if i =? j then a else entry l i end.
Definition recall (k : known A) (i : nat) : option A :=
  if digit (forgotten k) i then None else Some (entry (entries k) i).

Fixpoint replace (l : list (nat * A)) (i : nat) (a : A) : list (nat * A) :=
  match l with [] => [(i, a)] | e :: l => if i =? fst e then (i, a) :: l else e :: replace l i a end.
Definition learn (k : known A) (i : nat) (a : A) : known A :=
  {| forgotten := N.clearbit (forgotten k) (N.of_nat i); entries := replace (entries k) i a |}.

Definition defaults : known A := {| forgotten := 0; entries := [] |}.
Definition agrees (k : known A) (f : nat -> A) : Prop := forall i a, recall k i = Some a -> f i = a.

Lemma agrees_defaults : agrees defaults default.
Proof. intros i a. unfold recall. cbn. rewrite digit_0. congruence. Qed.

Lemma entry_replace l i a j : entry (replace l i a) j = if j =? i then a else entry l j.
Proof.
  induction l as [|[i' b] l IH]; simpl; [easy|]. destruct (Nat.eqb_spec i i') as [<-|]; simpl; [now destruct (j =? i)|].
  rewrite IH. destruct (Nat.eqb_spec j i'), (Nat.eqb_spec j i); congruence.
Qed.

Lemma recall_learn k i a j : recall (learn k i a) j = if j =? i then Some a else recall k j.
Proof.
  unfold recall. cbn. rewrite digit_clearbit, entry_replace. now destruct (j =? i), (digit (forgotten k) j).
Qed.

Lemma agrees_learn k f i a : agrees k f -> agrees (learn k i a) (fun j => if j =? i then a else f j).
Proof. intros H j b. rewrite recall_learn. destruct (j =? i); [congruence|apply H]. Qed.

Variable eqb : A -> A -> bool.
Hypothesis eqb_eq : forall a b, eqb a b = true -> a = b.

(** Whether [k] says no more than [more] does. *)
Definition follows (k more : known A) : bool :=
  subset (forgotten more) (forgotten k)
  && forallb (fun '(i, a) => digit (forgotten k) i || eqb a (entry (entries more) i)) (entries k)
  && forallb (fun '(i, a) => digit (forgotten k) i || eqb (entry (entries k) i) a) (entries more).

Lemma entry_listed_or_default l i : In (i, entry l i) l \/ entry l i = default i.
Proof. induction l as [|[j a] l IH]; simpl; [auto|]. destruct (Nat.eqb_spec i j) as [->|]; tauto. Qed.

Lemma agrees_follows k more f : follows k more = true -> agrees more f -> agrees k f.
Proof.
  unfold follows. rewrite !andb_true_iff, subset_spec. intros [[less ours] theirs] H i a. unfold recall.
  destruct (digit (forgotten k) i) eqn:kept; [easy|]. intros [= <-]. apply H. unfold recall.
  destruct (digit (forgotten more) i) eqn:lost; [apply less in lost; congruence|]. f_equal. symmetry.
  destruct (entry_listed_or_default (entries k) i) as [E%(forallb_in _ _ _ ours)|E].
  { cbn in E. rewrite kept in E. auto. }
  destruct (entry_listed_or_default (entries more) i) as [E'%(forallb_in _ _ _ theirs)|E']; [|congruence].
  cbn in E'. rewrite kept in E'. auto.
Qed.
End Known.

(** ** Expressions whose atoms may be unknown *)

Fixpoint try_evaluate {atom} (value : atom -> option Z) (e : expression atom) : option Z :=
  match e with
  | Atom a => value a
  | Number z => Some z
  | Not e => do x <- try_evaluate value e; Some (Z.b2z (negb (is_true x)))
  | Binary o e f => do x <- try_evaluate value e; do y <- try_evaluate value f; Some (operate o x y)
  end.

Lemma try_evaluate_sound {atom} (value : atom -> option Z) s : (forall a z, value a = Some z -> s a = z) ->
  forall e z, try_evaluate value e = Some z -> evaluate s e = z.
Proof.
  intros H. induction e as [| |e IH|o e IH f IH']; simpl; intros x E; auto; succeeded E; inversion E; auto.
  - now rewrite (IH _ eq_refl).
  - now rewrite (IH _ eq_refl), (IH' _ eq_refl).
Qed.
