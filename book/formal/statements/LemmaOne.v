(* Lemma 1. The shares are a, b and 1 - a - b, where the paper has alpha and beta. *)
From Ells Require Export Model.

Definition least_T (a b c1 c2 c3 : R) : R :=
  Rmin ((1 - a) * c1 - b * c2) (Rmin ((1 - b) * c2) ((a + b) * c3 - b * c2)).

Definition lemma_1 : Prop :=
  forall a b c1 c2 c3, 0 < a -> 0 <= b -> a + b < 1 -> 0 <= c1 -> 0 <= c2 -> 0 <= c3 ->
    least_T a b c1 c2 c3 <= (4 * sqrt 2 - 2) / 7 * (a * c1 + b * c2 + (1 - a - b) * c3).

(* Unless the demand is free, equality holds at just one choice of shares and of cost ratios. *)
Definition lemma_equality : Prop :=
  forall a b c1 c2 c3, 0 < a -> 0 <= b -> a + b < 1 -> 0 <= c1 -> 0 <= c2 -> 0 <= c3 ->
    let W := a * c1 + b * c2 + (1 - a - b) * c3 in
    0 < W ->
    (least_T a b c1 c2 c3 = (4 * sqrt 2 - 2) / 7 * W <->
     a = sqrt 2 - 1 /\ b = 3 - 2 * sqrt 2 /\ c3 = c1 /\ c2 = (2 - sqrt 2) * c1).

(* With two suppliers the constant is 1/2, which equal shares at equal costs reach. *)
Definition lemma_two_suppliers : Prop :=
  forall a c1 c3, 0 < a < 1 -> 0 <= c1 -> 0 <= c3 ->
    let W := a * c1 + (1 - a) * c3 in
    Rmin ((1 - a) * c1) (a * c3) <= W / 2 /\
    (a = 1 / 2 -> c1 = c3 -> Rmin ((1 - a) * c1) (a * c3) = W / 2).
