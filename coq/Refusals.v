(** * Where evidence fails

    This is only for the message, after [check] has refused. Nothing is proved of it, and nothing rests on it. *)

From Coq Require Import Bool List.
From Spoqpn Require Import Semantics Lists Graph Quantities Roles Accounts.

(** The first check that fails: a stage, and the number of what fails it. *)
Inductive stage := AtModel | AtStart | AtNode | AtQuantity | AtEquations | AtRoles | AtClaims.

Definition first_failure {A B} (f : A -> option B) (l : list A) : option nat :=
  option_map fst (find (fun x => match f (snd x) with None => true | _ => false end) (numbered l)).

Definition refusal (m : model) (q : question) (c : claims) (e : graph_evidence) : stage * option nat :=
  let s := setting_of m q (watched e) (all_events e) (roots e) (nodes e) in
  let ix := index_of (quantities e) in
  if negb (wellformed m) then (AtModel, None) else
  if negb (existsb (is_root m s) (firstn 1 (nodes e))) then (AtStart, None) else
  match map_all (expand m q s) (nodes e) with
  | None => (AtNode, first_failure (expand m q s) (nodes e))
  | Some vertices =>
      if check_quantities m s ix (rounds e) vertices (quantities e) then
        match ledger m q s ix (map observed (findings c)) (sightings e) vertices with
        | None => (AtRoles, None)
        | Some _ => (AtClaims, None)
        end
      else match first_failure (equation_of m s ix (group_by target (arcs_of vertices))) (quantities e) with
           | None => (AtEquations, None)
           | i => (AtQuantity, i)
           end
  end.
