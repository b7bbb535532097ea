(** * What a model means, and when a result is true of it

    This file is the definition that the kernel is proved against. It follows docs/semantics.md, and knows nothing of
    graphs or evidence. It ends in [truthful]; Kernel.v proves that whatever the kernel accepts is [truthful].
    Helstrom.v and Positivity.v prove that it means what it says. Caveats are no part of it. *)

From Coq Require Import Bool DecimalString QArith Qreals Reals Relations String List.
Import ListNotations.
Open Scope R_scope.

(** ** Models and questions

    Places, qubits, variables and transitions are each numbered from 0. A variable is a bit or a counter. Counters
    are unbounded here, and x / 0 is Coq's. The auditor's other checks refuse a run that overflows or divides by 0. *)

Notation place := nat (only parsing).
Notation qubit := nat (only parsing).
Notation variable := nat (only parsing).

(** Expressions are integers. A condition is an expression, and holds unless it is 0. *)
Inductive operation := And | Or | Xor | Less | Equal | Plus | Minus | Times | Div | Mod | Min | Max.
Inductive expression (atom : Type) :=
| Atom (a : atom) | Number (z : Z) | Not (e : expression atom) | Binary (o : operation) (e f : expression atom).
Arguments Atom {atom}. Arguments Number {atom}. Arguments Not {atom}. Arguments Binary {atom}.

(** What the secret and the conditions of probabilities can ask. *)
Inductive fact := Value (v : variable) | Marked (p : place) | Marking (ps : list place) | Fired (ts : list nat).

Inductive letter := I_ | X_ | Y_ | Z_.
Definition pauli := list (qubit * letter).
Inductive gate := GateH | GateS | GateT | GatePauli (l : letter).

(** The auditor's reader writes the other gates, [RX] and [RY] as products of these, and works out each angle. *)
Inductive action :=
| Gate (controls : list qubit) (g : gate) (target : qubit)
| Rotate (cos sin : Q) (P : pauli)  (* about P, by the angle whose cosine and sine are the [signed_root]s of these *)
| Damp (gamma : Q) (q : qubit)
| Measure (P : pauli) (result : option variable)
| Reset (q : qubit)
| Noise (errors : list (Q * pauli))
| Mix (p : Q) (qs : list qubit)
| Coin (p : Q) (result : variable)
| Assign (e : expression variable) (v : variable).

(** Each instruction is a condition, which is evaluated once, and the actions that it guards. *)
Definition program := list (expression variable * list action).

(** A label is the text of the first case whose condition holds. The empty label is silent. *)
Inductive piece := Text (s : string) | Decimal (v : variable).

Record transition := {
  from : list place; to : list place; guard : expression variable; effect : program;
  cases : list (expression variable * list piece); prior : Q }.

Inductive register := Qubit (q : qubit) | Bit (b : variable).

Record model := {
  places : nat; qubits : nat; marked : list place; initial : list Z; prepare : program;
  transitions : list transition; attacker : list register; secret : expression fact }.

(** An observation as it is written: the events' labels, and pairs (earlier, later) of their positions. *)
Record diagram := { events : list string; order : list (nat * nat) }.

Inductive scope := Listed (os : list diagram) | Depth (d : nat) | Everything.

Record question := {
  asked : scope; epsilon : Q;
  never : list nat;               (* the transitions in stop_before, and those that the policy disables *)
  masks : list (Q * program);     (* the policy's, each with its strength *)
  log_observer : bool; finished : bool; scheduled : bool; overall : bool;  (* [overall] does not set [finished] *)
  probabilities : list (expression fact * expression fact);  (* of, given *)
  identify : list variable }.

(** ** Claims *)

(** A sum of rational multiples of square roots. *)
Definition surd := list (Q * positive).
Definition bounds := (Q * Q)%type.

(** A letter for each of the attacker's registers. *)
Definition word := list letter.

(** A posterior is claimed by its non-zero expectation values, or as a mixture of stabilizer states. A stabilizer is a
    word, negated if its flag is set. Of a mixture too, only the expectation values are claimed. *)
Inductive posterior := Expectations (values : list (word * surd)) | Mixture (terms : list (Q * list (bool * word))).

Record finding := {
  observed : diagram;
  secret_side : option (surd * posterior); public_side : option (surd * posterior);
  judgement : option (bounds * bool) }.  (* the leakage, and whether it is opaque *)

Record verdict := { largest : bounds; opaque : bool; structurally_opaque : bool }.

Record claims := {
  findings : list finding; summary : option verdict;  (* a model without a secret has no judgements and no verdict *)
  whole_view : option (bounds * bounds * bounds);     (* leakage, guess, prior *)
  shares : list bounds;
  identified : option (bounds * bounds) }.            (* guess, prior *)

(** ** Numbers *)

Definition sum {A} (f : A -> R) (l : list A) : R := fold_right (fun a s => f a + s) 0 l.
Definition maximum (l : list R) : R := fold_right Rmax 0 l.
Definition real (s : surd) : R := sum (fun '(q, r) => Q2R q * sqrt (IZR (Zpos r))) s.
Definition signed_root (q : Q) : R := if Qle_bool 0 q then sqrt (Q2R q) else - sqrt (- Q2R q).
Definition encloses (b : bounds) (x : R) : Prop := Q2R (fst b) <= x <= Q2R (snd b).

Record complex := { re : R; im : R }.
Definition of_real (x : R) : complex := {| re := x; im := 0 |}.
Coercion of_real : R >-> complex.
Definition imaginary (y : R) : complex := {| re := 0; im := y |}.
Definition cplus (a b : complex) : complex := {| re := re a + re b; im := im a + im b |}.
Definition ctimes (a b : complex) : complex :=
  {| re := re a * re b - im a * im b; im := re a * im b + im a * re b |}.
Infix "[+]" := cplus (at level 50, left associativity).
Infix "[*]" := ctimes (at level 40, left associativity).

(** ** Quantum states

    A vector gives the amplitude of each basis state x, in which qubit q is the q-th binary digit of x. A state is a
    list of vectors ψ, and stands for Σ |ψ><ψ|. It is not normalized: its trace is the probability of getting there. *)

Definition vector := N -> complex.
Definition operator := vector -> vector.
Definition state := list vector.

Definition digit (x : N) (q : qubit) : bool := N.testbit x (N.of_nat q).
Definition ket (y : N) : vector := fun x => if N.eqb x y then 1 else 0.

Fixpoint basis (n : nat) : list N :=
  match n with O => [0%N] | S q => basis q ++ map (fun x => N.setbit x (N.of_nat q)) (basis q) end.

(** tr(Aρ) on n qubits, for a Hermitian A. *)
Definition expectation (n : nat) (A : operator) (rho : state) : R :=
  sum (fun psi : vector => sum (fun x => re (psi x) * re (A psi x) + im (psi x) * im (A psi x)) (basis n)) rho.

(** The matrix with the rows (a b) and (c d), on one qubit. *)
Definition matrix (a b c d : complex) (q : qubit) : operator := fun psi x =>
  if digit x q then c [*] psi (N.clearbit x (N.of_nat q)) [+] d [*] psi x
  else a [*] psi x [+] b [*] psi (N.setbit x (N.of_nat q)).

Definition letter_matrix (l : letter) : qubit -> operator :=
  match l with
  | I_ => matrix 1 0 0 1
  | X_ => matrix 0 1 1 0
  | Y_ => matrix 0 (imaginary (-1)) (imaginary 1) 0
  | Z_ => matrix 1 0 0 (-1)
  end.

Definition gate_matrix (g : gate) : qubit -> operator :=
  let h := / sqrt 2 in
  match g with
  | GateH => matrix h h h (- h)
  | GateS => matrix 1 0 0 (imaginary 1)
  | GateT => matrix 1 0 0 (h [+] imaginary h)
  | GatePauli l => letter_matrix l
  end.

Definition identity : operator := fun psi => psi.
Definition scaled (c : complex) (A : operator) : operator := fun psi x => c [*] A psi x.
Definition added (A B : operator) : operator := fun psi x => A psi x [+] B psi x.
Definition controlled (controls : list qubit) (A : operator) : operator :=
  fun psi x => if forallb (digit x) controls then A psi x else psi x.
Definition pauli_matrix (P : pauli) : operator := fun psi => fold_right (fun '(q, l) => letter_matrix l q) psi P.

(** The projector onto the eigenvalue -1 of P if [minus] is set, and otherwise onto +1. *)
Definition projector (P : pauli) (minus : bool) : operator :=
  added (scaled (/ 2) identity) (scaled (if minus then - / 2 else / 2) (pauli_matrix P)).

(** A channel is a list of Kraus operators K, and sends ρ to Σ KρK†. *)
Definition channel := list operator.
Definition apply (c : channel) (rho : state) : state := flat_map (fun K : operator => map K rho) c.
Definition and_then (c d : channel) : channel := flat_map (fun L : operator => map (fun K psi => L (K psi)) c) d.
Definition with_probability (p : Q) (c : channel) : channel := map (scaled (sqrt (Q2R p))) c.
Definition twirl (q : qubit) : channel := map (fun l => scaled (/ 2) (letter_matrix l q)) [I_; X_; Y_; Z_].

(** ** Programs *)

Definition valuation := variable -> Z.
Definition assign (s : valuation) (v : variable) (z : Z) : valuation := fun u => if Nat.eqb u v then z else s u.

Definition is_true (z : Z) : bool := negb (Z.eqb z 0).
Definition operate (o : operation) (a b : Z) : Z :=
  match o with
  | And => Z.b2z (is_true a && is_true b) | Or => Z.b2z (is_true a || is_true b)
  | Xor => Z.b2z (xorb (is_true a) (is_true b)) | Less => Z.b2z (Z.ltb a b) | Equal => Z.b2z (Z.eqb a b)
  | Plus => a + b | Minus => a - b | Times => a * b | Div => a / b | Mod => a mod b
  | Min => Z.min a b | Max => Z.max a b
  end%Z.
Fixpoint evaluate {atom} (s : atom -> Z) (e : expression atom) : Z :=
  match e with
  | Atom a => s a | Number z => z | Not e => Z.b2z (negb (is_true (evaluate s e)))
  | Binary o e f => operate o (evaluate s e) (evaluate s f)
  end.
Definition holds {atom} (s : atom -> Z) (e : expression atom) : bool := is_true (evaluate s e).

(** A branch is one choice of outcomes: the variables after it, and what it does to the qubits. *)
Definition branch := (valuation * channel)%type.

Definition outcomes (a : action) (s : valuation) : list branch :=
  match a with
  | Gate controls g q => [(s, [controlled controls (gate_matrix g q)])]
  | Rotate c d P =>  (* exp(-iθP/2), but for the global phase exp(iθ/2) *)
      [(s, [added (projector P false) (scaled (signed_root c [+] imaginary (signed_root d)) (projector P true))])]
  | Damp g q => [(s, [matrix 1 0 0 (sqrt (1 - Q2R g)) q; matrix 0 (sqrt (Q2R g)) 0 0 q])]
  | Measure P result =>
      map (fun r => (match result with Some v => assign s v (Z.b2z r) | None => s end, [projector P r])) [false; true]
  | Reset q => [(s, [matrix 1 0 0 0 q; matrix 0 1 0 0 q])]
  | Noise errors =>
      (s, with_probability (1 - fold_right Qplus 0 (map fst errors))%Q [identity])
      :: map (fun '(p, P) => (s, with_probability p [pauli_matrix P])) errors
  | Mix p qs =>
      [(s, with_probability (1 - p) [identity]);
       (s, with_probability p (fold_right and_then [identity] (map twirl qs)))]
  | Coin p v => [(assign s v 0, with_probability (1 - p) [identity]); (assign s v 1, with_probability p [identity])]
  | Assign e v => [(assign s v (evaluate s e), [identity])]
  end.

Fixpoint in_turn {A} (branches_of : A -> valuation -> list branch) (l : list A) (s : valuation) : list branch :=
  match l with
  | [] => [(s, [identity])]
  | a :: rest =>
      flat_map (fun '(s', c) => map (fun '(s'', d) => (s'', and_then c d)) (in_turn branches_of rest s'))
        (branches_of a s)
  end.

Definition branches : program -> valuation -> list branch :=
  in_turn (fun '(condition, actions) s => in_turn outcomes (if holds s condition then actions else []) s).

Definition piece_text (s : valuation) (p : piece) : string :=
  match p with Text t => t | Decimal v => NilZero.string_of_int (Z.to_int (s v)) end.
Definition label (t : transition) (s : valuation) : string :=
  match find (fun case => holds s (fst case)) (cases t) with
  | Some (_, pieces) => fold_right append ""%string (map (piece_text s) pieces)
  | None => ""
  end.
Definition has_label (t : transition) : bool := existsb (fun case => 0 <? length (snd case))%nat (cases t).

(** ** What a transition's text names *)

Inductive name := PlaceName (p : place) | QubitName (q : qubit) | VariableName (v : variable) | TheLog.

Fixpoint atoms {atom} (e : expression atom) : list atom :=
  match e with Atom a => [a] | Number _ => [] | Not e => atoms e | Binary _ e f => atoms e ++ atoms f end.
Definition action_qubits (a : action) : list qubit :=
  match a with
  | Gate controls _ q => q :: controls | Rotate _ _ P | Measure P _ => map fst P | Damp _ q | Reset q => [q]
  | Noise errors => flat_map (fun error => map fst (snd error)) errors | Mix _ qs => qs | _ => []
  end.
Definition action_writes (a : action) : list variable :=
  match a with Measure _ (Some v) | Coin _ v | Assign _ v => [v] | _ => [] end.
Definition action_reads (a : action) : list variable := match a with Assign e _ => atoms e | _ => [] end.
Definition piece_reads (p : piece) : list variable := match p with Decimal v => [v] | Text _ => [] end.
Definition actions_of (p : program) : list action := flat_map snd p.

Definition reads (t : transition) : list name := map VariableName (
  atoms (guard t) ++ flat_map (fun i => atoms (fst i)) (effect t) ++ flat_map action_reads (actions_of (effect t))
  ++ flat_map (fun case => atoms (fst case) ++ flat_map piece_reads (snd case)) (cases t)).

(** ** Observations *)

(** A labelled partial order. Its events are the numbers whose label is not empty. *)
Record pomset := { label_at : nat -> string; precedes : nat -> nat -> Prop }.
Definition is_event (o : pomset) (i : nat) : Prop := label_at o i <> ""%string.

Definition isomorphic (a b : pomset) : Prop := exists f g : nat -> nat,
  (forall i, is_event a i -> label_at b (f i) = label_at a i /\ g (f i) = i) /\
  (forall j, is_event b j -> is_event a (g j) /\ f (g j) = j) /\
  (forall i j, is_event a i -> is_event a j -> precedes a i j <-> precedes b (f i) (f j)).

Definition drawn (d : diagram) : pomset :=
  {| label_at i := nth i (events d) ""%string; precedes := clos_trans nat (fun i j => In (i, j) (order d)) |}.

Section Meaning.
Variables (m : model) (q : question).

(** ** Runs

    [prepare] runs as one more silent transition, the last, out of one more place, which alone is marked at first. *)

Definition net : list transition := transitions m ++
  [{| from := [places m]; to := marked m; guard := Number 1; effect := prepare m; cases := []; prior := 1 |}].

Definition changes (t : transition) : list name :=
  map PlaceName (from t ++ to t) ++ map QubitName (flat_map action_qubits (actions_of (effect t)))
  ++ map VariableName (flat_map action_writes (actions_of (effect t)))
  ++ (if log_observer q && has_label t then [TheLog] else []).

(** One of the two transitions changes something that the other changes or reads. *)
Definition dependent (i j : nat) : Prop := exists s t x, nth_error net i = Some s /\ nth_error net j = Some t /\
  (In x (changes s) /\ In x (changes t ++ reads t) \/ In x (changes t) /\ In x (changes s ++ reads s)).

(** Where a run has got to. [fired] has each transition that it fired, with its label, and [odds] their factors. *)
Record snapshot := {
  marking : place -> bool; store : valuation; quantum : state; odds : R; fired : list (nat * string) }.

Definition start : snapshot :=
  {| marking := Nat.eqb (places m); store v := nth v (initial m) 0%Z; quantum := [ket 0]; odds := 1; fired := [] |}.

Definition member (i : nat) (l : list nat) : bool := existsb (Nat.eqb i) l.
Definition event_count (history : list (nat * string)) : nat :=
  length (filter (fun step => negb (String.eqb (snd step) "")) history).
Definition at_depth (c : snapshot) : bool :=
  match asked q with Depth d => Nat.eqb (event_count (fired c)) d | _ => false end.

Definition enabled (c : snapshot) (i : nat) (t : transition) : bool :=
  negb (member i (never q)) && forallb (marking c) (from t)
  && forallb (fun p => member p (from t) || negb (marking c p)) (to t)  (* the contact rule *)
  && holds (store c) (guard t) && negb (scheduled q && has_label t && at_depth c).

Definition numbered {A} (l : list A) : list (nat * A) := combine (seq 0 (length l)) l.

(** A transition's weight; under the random scheduler, its share of the weight of all that are enabled. *)
Definition factor (c : snapshot) (t : transition) : R :=
  if scheduled q then Q2R (prior t) / sum (fun '(j, u) => if enabled c j u then Q2R (prior u) else 0) (numbered net)
  else Q2R (prior t).

(** A step is the number of a transition, and the number of one of its branches. *)
Definition step := (nat * nat)%type.

Definition fire (c : snapshot) '((i, k) : step) : option snapshot :=
  match nth_error net i with None => None | Some t =>
  match enabled c i t, nth_error (branches (effect t) (store c)) k with
  | true, Some (s, K) => Some {|
      marking p := member p (to t) || marking c p && negb (member p (from t));
      store := s; quantum := apply K (quantum c); odds := odds c * factor c t; fired := fired c ++ [(i, label t s)] |}
  | _, _ => None
  end end.

Definition after (run : list step) : option snapshot :=
  fold_left (fun c a => match c with Some c => fire c a | None => None end) run (Some start).

Definition weight (c : snapshot) : R := odds c * expectation (qubits m) identity (quantum c).

(** Two runs are one configuration if swapping independent neighbours turns one into the other. Under the scheduler,
    each order of firings is a run of its own. *)
Inductive swap {A} : list (nat * A) -> list (nat * A) -> Prop :=
| swap_neighbours u a b v :
    scheduled q = false -> ~ dependent (fst a) (fst b) -> swap (u ++ a :: b :: v) (u ++ b :: a :: v).
Definition same {A} : list (nat * A) -> list (nat * A) -> Prop := clos_refl_trans _ swap.

(** The labelled steps in causal order: one precedes another if a chain of dependent steps leads from it there. *)
Definition observation (history : list (nat * string)) : pomset := {|
  label_at i := nth i (map snd history) ""%string;
  precedes := clos_trans nat (fun i j =>
    (i < j < length history)%nat /\ dependent (nth i (map fst history) O) (nth j (map fst history) O)) |}.
Definition shows (d : diagram) (c : snapshot) : Prop := isomorphic (observation (fired c)) (drawn d).

(** ** Which configurations count *)

Definition asked_about (history : list (nat * string)) : Prop :=
  match asked q with
  | Listed os => exists d, In d os /\ isomorphic (observation history) (drawn d)
  | Depth d => (event_count history <= d)%nat
  | Everything => True
  end.

Definition settled (c : snapshot) : Prop :=
  forall a c', fire c a = Some c' -> 0 < weight c' -> event_count (fired c') <> event_count (fired c).
Definition stopped (c : snapshot) : Prop := forall i t, nth_error net i = Some t -> enabled c i t = false.

Definition counts (c : snapshot) : Prop := 0 < weight c /\ asked_about (fired c) /\
  if scheduled q then stopped c else settled c /\ (finished q = true -> stopped c \/ at_depth c = true).

Definition fact_value (c : snapshot) (f : fact) : Z :=
  match f with
  | Value v => store c v
  | Marked p => Z.b2z (marking c p)
  | Marking ps => Z.b2z (forallb (fun p => Bool.eqb (marking c p) (member p ps)) (seq 0 (places m)))
  | Fired ts => Z.b2z (existsb (fun step => member (fst step) ts) (fired c))
  end.
Definition satisfies (e : expression fact) (c : snapshot) : Prop := holds (fact_value c) e = true.

(** ** What the attacker has

    An operator on the attacker's registers is given by its expectation value for each word. *)

Definition view := word -> R.

Fixpoint words_of_length (n : nat) : list word :=
  match n with O => [[]] | S n => flat_map (fun l => map (cons l) (words_of_length n)) [I_; X_; Y_; Z_] end.
Definition width : nat := length (attacker m).
Definition words : list word := words_of_length width.
Definition blank : word := repeat I_ width.
Definition trace (v : view) : R := v blank.
Definition over (v : view) (x : R) : view := fun P => v P / x.

(** Each mask acts with the probability that is its strength, whatever its outcomes. *)
Definition masked (rho : state) : state :=
  fold_left (fun rho '(p, mask) =>
    apply (with_probability (1 - p) [identity] ++ with_probability p (flat_map snd (branches mask (fun _ => 0%Z)))) rho)
  (masks q) rho.

(** The weighted expectation value of a word. A bit is read like a qubit in |0> or |1>. *)
Definition reading (P : word) (c : snapshot) : R :=
  let letters := combine (attacker m) P in
  let on_bit x := match x with
    | (Qubit _, _) | (Bit _, I_) => 1 | (Bit b, Z_) => if is_true (store c b) then -1 else 1 | _ => 0 end in
  let on_qubits := flat_map (fun x => match x with (Qubit k, l) => [(k, l)] | _ => [] end) letters in
  odds c * fold_right Rmult 1 (map on_bit letters)
  * expectation (qubits m) (pauli_matrix on_qubits) (masked (quantum c)).

(** [L] has exactly one run of each configuration that counts, is [chosen], and has at most n steps. *)
Definition listing (chosen : snapshot -> Prop) (n : nat) (L : list (list step * snapshot)) : Prop :=
  let eligible run c := after run = Some c /\ (length run <= n)%nat /\ counts c /\ chosen c in
  (forall run c, In (run, c) L -> eligible run c) /\
  (forall run c, eligible run c -> exists run', In run' (map fst L) /\ same run run') /\
  ForallOrdPairs (fun run run' => ~ same run run') (map fst L).

(** Ω: the sum over the chosen configurations, whichever run stands for each. Silent loops make it a limit. The first
    line says that there are listings, so that the second is not empty. *)
Definition Omega (chosen : snapshot -> Prop) (v : view) : Prop :=
  (exists L, forall n, listing chosen n (L n)) /\
  forall L, (forall n, listing chosen n (L n)) ->
  forall P, In P words -> Un_cv (fun n => sum (fun x => reading P (snd x)) (L n)) (v P).

(** ** The best measurement

    An effect is the operator Σ M(P) P on the attacker's registers. The effects of a measurement are positive, and add
    up to the identity. [chance M v] is the trace of the effect times the operator that v views. *)

Definition word_matrix (P : word) : operator := pauli_matrix (numbered P).
Definition chance (M v : view) : R := sum (fun P => M P * v P) words.

Definition measurement (Ms : list view) : Prop :=
  (forall M psi, In M Ms -> 0 <= chance M (fun P => expectation width (word_matrix P) [psi])) /\
  (forall v, sum (fun M => chance M v) Ms = trace v).

(** g is the most weight that a measurement gets right, when it must name which of the views it was given. *)
Definition best (vs : list view) (g : R) : Prop := is_lub (fun x => exists Ms,
  measurement Ms /\ length Ms = length vs /\ x = sum (fun '(M, v) => chance M v) (combine Ms vs)) g.

(** The trace distance of two ensembles of states, each given by its parts, one for each observation. By Helstrom's
    theorem it is one less than the best measurement gets right; Helstrom.v proves that this is half the trace norm of
    their difference. If one is missing, it is 1 or 0. *)
Definition distance (parts : list (view * view)) (L : R) : Prop :=
  let W1 := sum (fun p => trace (fst p)) parts in
  let W0 := sum (fun p => trace (snd p)) parts in
  W1 = 0 /\ L = 0 \/ W1 > 0 /\ W0 = 0 /\ L = 1 \/ W1 > 0 /\ W0 > 0 /\
  exists gs, Forall2 (fun p => best [over (fst p) W1; over (snd p) W0]) parts gs /\ L = sum id gs - 1.

(** ** When claims are true *)

Definition word_eq_dec (P P' : word) : {P = P'} + {P <> P'}.
Proof. repeat decide equality. Defined.

(** tr(Pρ) of a claimed posterior. A stabilizer state is the product of I + g over its stabilizers g, over 2^width. *)
Definition claimed (rho : posterior) : view := fun P =>
  match rho with
  | Expectations values => sum (fun '(P', x) => if word_eq_dec P P' then real x else 0) values
  | Mixture terms => sum (fun '(p, stabilizers) =>
      let product psi := fold_right (fun '(minus, g) => scaled 2 (projector (numbered g) minus)) psi stabilizers in
      Q2R p * expectation width (fun psi => word_matrix P (product psi)) (map ket (basis width)) / 2 ^ width) terms
  end.

Definition side_is (side : option (surd * posterior)) (v : view) : Prop :=
  match side with
  | None => trace v = 0
  | Some (w, rho) => 0 < trace v /\ real w = trace v /\ forall P, In P words -> claimed rho P = v P / trace v
  end.

Definition if_claimed {A} (claim : option A) (true_of : A -> Prop) : Prop := forall a, claim = Some a -> true_of a.

(** The observations are all those asked about: the listed ones, or else those that can happen. None is there twice. *)
Definition complete (ds : list diagram) : Prop :=
  let among ds d := exists d', In d' ds /\ isomorphic (drawn d) (drawn d') in
  (forall run c, after run = Some c -> counts c -> exists d, In d ds /\ shows d c) /\
  ForallOrdPairs (fun d d' => ~ isomorphic (drawn d) (drawn d')) ds /\
  match asked q with
  | Listed os => Forall (among ds) os /\ Forall (among os) ds
  | _ => Forall (fun d => exists run c, after run = Some c /\ counts c /\ shows d c) ds
  end.

(** [sides] is the secret and the public Ω of the finding's observation, and L its leakage. *)
Definition finding_is (f : finding) '((sides, L) : view * view * R) : Prop :=
  Omega (fun c => shows (observed f) c /\ satisfies (secret m) c) (fst sides) /\
  Omega (fun c => shows (observed f) c /\ ~ satisfies (secret m) c) (snd sides) /\
  side_is (secret_side f) (fst sides) /\ side_is (public_side f) (snd sides) /\ distance [sides] L /\
  if_claimed (judgement f) (fun '(b, passes) => encloses b L /\ (passes = true <-> L <= Q2R (epsilon q))).

Definition verdict_is (truths : list (view * view * R)) (v : verdict) : Prop :=
  encloses (largest v) (maximum (map snd truths)) /\
  (structurally_opaque v = true <-> Forall (fun s => trace (snd s) = 0 -> trace (fst s) = 0) (map fst truths)) /\
  exists L, (if overall q then distance (map fst truths) L else L = maximum (map snd truths)) /\
            (opaque v = true <-> L <= Q2R (epsilon q)).

(** [views] has for each observation the Ω of each answer. The bounds are of the chance of naming the answer, with the
    best measurement and with nothing seen. *)
Definition guessing (answers : nat) (views : list (list view)) (b : bounds * bounds) : Prop :=
  let totals := map (fun i => sum (fun vs => trace (nth i vs (fun _ => 0))) views) (seq 0 answers) in
  let W := sum id totals in
  0 < W /\ encloses (snd b) (maximum totals / W) /\
  exists gs, Forall2 best views gs /\ encloses (fst b) (sum id gs / W).

Definition whole_view_is (sides : list (view * view)) '((leak, guess, blind) : bounds * bounds * bounds) : Prop :=
  (exists L, distance sides L /\ encloses leak L) /\ guessing 2 (map (fun s => [fst s; snd s]) sides) (guess, blind).

Definition share_is '((e, given) : expression fact * expression fact) (b : bounds) : Prop := exists part whole,
  Omega (fun c => satisfies e c /\ satisfies given c) part /\ Omega (satisfies given) whole /\
  0 < trace whole /\ encloses b (trace part / trace whole).

Definition identified_is (ds : list diagram) (b : bounds * bounds) : Prop := exists values views,
  let value c := map (store c) (identify q) in
  NoDup values /\ (forall run c, after run = Some c -> counts c -> In (value c) values) /\
  Forall2 (fun d => Forall2 (fun z => Omega (fun c => shows d c /\ value c = z)) values) ds views /\
  guessing (length values) views b.

Definition truthful (c : claims) : Prop := exists truths,
  complete (map observed (findings c)) /\
  Forall2 finding_is (findings c) truths /\
  if_claimed (summary c) (verdict_is truths) /\
  if_claimed (whole_view c) (whole_view_is (map fst truths)) /\
  Forall2 share_is (probabilities q) (shares c) /\
  if_claimed (identified c) (identified_is (map observed (findings c))).

End Meaning.
