(* No smaller factor will do. *)
From Ells Require Export Instances.

(* For any s below r, some problem of the class has a plan p such that every plan of the given
   kind costs more than s times as much as p, and so more than s times the optimum. *)
Definition tight (X : bans) (class : problem -> Prop) (kind : problem -> plan -> Prop) (r : R) :=
  forall s, s < r -> exists P p,
    class P /\ hypotheses_as_printed P /\ feasible_with P X p /\
    forall q, feasible_with P X q -> kind P q -> s * V P p < V P q.

(* Both in the paper's finite model, and with no backlog. *)
Definition tight_both_ways (class : problem -> Prop) (kind : problem -> plan -> Prop) (r : R) :=
  tight no_bans class kind r /\ tight no_backlog class kind r.

(* Theorem 2 is tight against every plan with one supplier a demand, consecutive or not. *)
Definition tightness : Prop :=
  tight_both_ways (fun _ => True) one_supplier ((4 * sqrt 2 + 5) / 7).

Definition pieces_tightness : Prop :=
  forall k, (1 <= k)%nat ->
    tight_both_ways linear_backlog (consecutive k) (1 + 2 / (INR k + 2 * sqrt (2 * INR k))).

Definition one_tariff_tightness : Prop := tight_both_ways same_tariff one_supplier (3 / 2).
