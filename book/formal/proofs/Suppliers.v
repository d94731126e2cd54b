(* The first, middle and last suppliers of a demand are what their names say. *)
From Ells Require Export Splits Permitted.

Lemma in_suppliers m j a b i : In i (suppliers m j a b) <-> (a <= i < b)%nat /\ m i j <> 0.
Proof.
  unfold suppliers. rewrite filter_In, in_seq.
  destruct (Req_EM_T (m i j) 0); intuition (easy || lia).
Qed.

Lemma head_is_least f a k i : let l := filter f (seq a k) in
  In i l -> In (hd O l) l /\ (hd O l <= i)%nat.
Proof.
  revert a. induction k as [|k IH]; intros a; simpl; [easy|].
  destruct (f a); [|apply IH]. simpl.
  intros [<-|[later%in_seq _]%filter_In]; split; auto; lia.
Qed.

Lemma last_is_greatest f a k i : let l := filter f (seq a k) in
  In i l -> In (last l O) l /\ (i <= last l O)%nat.
Proof.
  induction k as [|k IH]; [easy|].
  rewrite seq_S, filter_app. simpl. destruct (f (a + k)%nat).
  - rewrite last_last, !in_app_iff. simpl.
    intros [[earlier%in_seq _]%filter_In|[<-|[]]]; split; auto; lia.
  - now rewrite app_nil_r.
Qed.

Lemma cheapest_spec c others v :
  In (cheapest c v others) (v :: others) /\
  forall i, In i (v :: others) -> c (cheapest c v others) <= c i.
Proof.
  revert v. induction others as [|a rest IH]; intros v; simpl.
  - split; auto. intros i [<-|[]]. lra.
  - destruct (Rlt_dec (c a) (c v)).
    + destruct (IH a) as [member lowest]. pose proof (lowest a (in_eq _ _)).
      split; auto. intros i [<-|listed]; auto. lra.
    + destruct (IH v) as [member lowest]. pose proof (lowest v (in_eq _ _)). simpl in *.
      split; [tauto|]. intros i [<-|[<-|listed]]; auto. lra.
Qed.

Section Suppliers.
Variables (P : problem) (m : table) (j : nat).
Local Notation u := (first_lot P m j).
Local Notation w := (last_lot P m j).

Lemma supplier_inside i : (i < n P)%nat -> m i j <> 0 ->
  (u <= i <= w)%nat /\ (w < n P)%nat /\ m u j <> 0 /\ m w j <> 0.
Proof.
  intros hi used.
  assert (listed : In i (suppliers m j 0 (n P))) by (apply in_suppliers; split; auto; lia).
  destruct (head_is_least _ _ _ _ listed) as [[_ used_u]%in_suppliers after].
  destruct (last_is_greatest _ _ _ _ listed) as [[hw used_w]%in_suppliers before].
  repeat split; auto. apply hw.
Qed.

Lemma outside_unused i : (i < n P)%nat -> ~ (u <= i <= w)%nat -> m i j = 0.
Proof. intros hi outside. apply NNPP. intros used. now apply outside, supplier_inside. Qed.

Lemma split_ends : is_split P m j = true -> (u < w < n P)%nat /\ m u j <> 0 /\ m w j <> 0.
Proof.
  intros differ%Nat.ltb_lt. destruct (suppliers m j 0 (n P)) as [|i rest] eqn:all.
  - unfold first_lot, last_lot in differ. rewrite all in differ. simpl in differ. lia.
  - assert (listed : In i (suppliers m j 0 (n P))) by (rewrite all; apply in_eq).
    apply in_suppliers in listed as [[_ hi] used]. pose proof (supplier_inside i hi used). tauto.
Qed.

Lemma unsplit_unused i : is_split P m j = false -> (i < n P)%nat -> i <> u -> m i j = 0.
Proof. intros same%Nat.ltb_ge hi other. apply outside_unused; lia. Qed.

Lemma unsplit_whole i : valid P m -> is_split P m j = false -> (i < n P)%nat -> (j < n P)%nat ->
  m i j = 0 \/ m i j = d P j.
Proof.
  intros hm unsplit hi hj. destruct (Nat.eq_dec i u) as [->|other].
  - right. rewrite <- (valid_sum P m hm j hj). symmetry.
    apply (sum_single (n P) (column m j)); auto. intros a ha other. now apply unsplit_unused.
  - left. now apply unsplit_unused.
Qed.

Lemma no_middle_lot i : middle_lot P m j = None -> (u < i < w)%nat -> m i j = 0.
Proof.
  unfold middle_lot. intros none hi. apply NNPP. intros used.
  assert (listed : In i (suppliers m j (S u) w)) by now apply in_suppliers.
  now destruct (suppliers m j (S u) w).
Qed.

Lemma some_middle_lot v : middle_lot P m j = Some v ->
  ((u < v < w)%nat /\ m v j <> 0) /\
  forall i, (u < i < w)%nat -> m i j <> 0 -> unit_cost P m v j <= unit_cost P m i j.
Proof.
  unfold middle_lot. destruct (suppliers m j (S u) w) as [|a rest] eqn:all; [easy|].
  intros [= <-]. destruct (cheapest_spec (fun i => unit_cost P m i j) rest a) as [member lowest].
  rewrite <- all in member, lowest. split.
  - now apply in_suppliers in member.
  - intros i hi used. now apply lowest, in_suppliers.
Qed.

(* A sum over the suppliers of a split demand has three parts. *)
Lemma sum_three_parts f : is_split P m j = true -> (forall i, m i j = 0 -> f i = 0) ->
  sum 0 (n P) f = f u + over_middle P m j f + f w.
Proof.
  intros [order _]%split_ends unused. unfold over_middle.
  rewrite (sum_from (S u)), (sum_cut (n P) w) by lia.
  rewrite <- (sum_only (n P) u (f u)), <- (sum_only (n P) w (f w)), !sum_plus by lia.
  apply sum_ext. intros i hi. unfold only. cases; subst; try lra.
  all: rewrite unused; [lra|apply outside_unused; lia].
Qed.
End Suppliers.
