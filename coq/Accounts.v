(** * From the graph to the ledger *)

From Coq Require Import Bool NArith List.
From Spoqpn Require Import Semantics Lists Events Graph Quantities Roles Ledger.
Import ListNotations.

Record graph_evidence := {
  all_events : list event;
  roots : list positive;  (* the square-free parts of the numbers whose roots the model takes *)
  nodes : list node;      (* the first is the start, before [prepare] *)
  quantities : list quantity;
  rounds : nat;           (* for Linear.v *)
  sightings : list sighting }.

(** The rows of the ledger, if the evidence holds. [ds] are the claimed observations. *)
Definition check_graph (m : model) (q : question) (ds : list diagram) (e : graph_evidence) : option (list row) :=
  let s := setting_of m q (all_events e) (roots e) (nodes e) in
  let ix := index_of (quantities e) in
  do first <- hd_error (nodes e);
  check wellformed m && is_root m s first;
  do vertices <- map_all (expand m q s) (nodes e);
  check check_quantities m s ix (rounds e) vertices (quantities e);
  option_map rows_of (ledger m q s ix ds (sightings e) vertices).
