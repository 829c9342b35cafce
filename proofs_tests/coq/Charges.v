(** The ledger's charges, as in kernel/charges.py, and how kernel/trace.py carries them back from a
    reshaped graph to the input. *)

From Dpgh Require Export Sensitivity.

(** Two vertices in different groups pay their two loads, times so many halves of a unit. A vertex
    that was dropped is in no group, and its pairs pay nothing. *)
Record charge := { group : nat -> option nat; load : nat -> N; halves : N }.

Definition price (c : charge) : linear := fun u v =>
  match group c u, group c v with
  | Some a, Some b => if (a =? b)%nat then 0 else Z.of_N (halves c * (load c u + load c v))
  | _, _ => 0
  end.

Lemma price_within_loads c u v : 0 <= price c u v <= Z.of_N (halves c * (load c u + load c v)).
Proof. unfold price. destruct (group c u), (group c v); try destruct (_ =? _)%nat; lia. Qed.

Lemma price_of_a_loop c u : price c u u = 0.
Proof. unfold price. destruct (group c u); now rewrite ?Nat.eqb_refl. Qed.

(** * Carrying a charge back *)

Definition back (r : reshaping) (c : charge) : charge :=
  match r with
  | Contract label =>
      Build_charge (fun v => group c (label v)) (fun v => load c (label v)) (halves c)
  | PlusEdges _ => c
  | Split _ sink => Build_charge Some (fun v => load c v + load c sink)%N (halves c)
  | WithoutPairsAt x =>
      Build_charge (fun v => if (v =? x)%nat then None else group c v)
        (fun v => if (v =? x)%nat then 0%N else load c v) (halves c)
  end.

Lemma one_step_back r c u v : over (carry r (u, v)) (price c) <= price (back r c) u v.
Proof.
  pose proof (price_within_loads (back r c) u v) as sign.
  destruct r as [label | | region sink | x]; unfold over; simpl carry.
  - destruct (_ =? _)%nat; simpl; [apply sign | now rewrite Z.add_0_r].
  - simpl. lia.
  - pose proof (price_within_loads c) as L. unfold price at 2. simpl.
    destruct (Nat.eqb_spec u v) as [-> | _].
    + rewrite Nat.eqb_refl. simpl. now rewrite price_of_a_loop.
    + pose proof (L u v). pose proof (L u sink). pose proof (L v sink).
      destruct (_ =? _)%nat; simpl; lia.
  - unfold price at 2. unfold price in sign. simpl in *.
    destruct (u =? x)%nat, (v =? x)%nat; try apply sign. simpl. now rewrite Z.add_0_r.
Qed.

(** After any reshapings, an input pair pays at least for all the places where its weight lies. *)
Lemma all_steps_back c steps : forall places,
  over (fold_left follow steps places) (price c) <= over places (price (fold_right back c steps)).
Proof.
  induction steps as [|r steps IH]; intros places; [reflexivity|].
  etransitivity; [apply IH|]. unfold over, follow. rewrite sum_flat_map.
  apply sum_le. intros [u v] _. apply one_step_back.
Qed.

(** * The four kinds of charge, and what each covers *)

Definition every_pair (count : Z) : charge := Build_charge Some (fun _ => 1%N) (Z.to_N count).

Lemma every_pair_covers count u v : 2 * (count * apart u v) <= price (every_pair count) u v.
Proof.
  unfold price, apart. cbn [every_pair group load halves].
  destruct (u =? v)%nat; cbn [negb one_if]; lia.
Qed.

Definition min_cut (terminals : list nat) : charge :=
  Build_charge Some (fun v => N.b2n (negb (side_of terminals v))) 2.

Lemma min_cut_covers n terminals u v :
  2 * free_ends (others n terminals) u v <= price (min_cut terminals) u v.
Proof.
  assert (H : forall x, sum (fun y => one_if (x =? y)%nat) (others n terminals)
                        <= Z.of_N (load (min_cut terminals) x)).
  { intros x. apply sum_single with x; [apply others_distinct | lia |].
    intros y [_ free]%filter_In. destruct (Nat.eqb_spec x y) as [-> |]; [right | now left].
    simpl. now rewrite free. }
  unfold free_ends, price, ends_at. cbn [min_cut group halves]. destruct (u =? v)%nat; [lia|].
  rewrite sum_add. pose proof (H u). pose proof (H v). lia.
Qed.

Fixpoint place (sides : list (list nat)) (v : nat) : nat :=
  match sides with [] => O | first :: rest => if side_of first v then O else S (place rest v) end.

Definition held (sides : list (list nat)) (v : nat) : bool := existsb (fun l => side_of l v) sides.

Fixpoint disjoint (sides : list (list nat)) : bool :=
  match sides with
  | [] => true
  | first :: rest => negb (existsb (held rest) first) && disjoint rest
  end.

Definition disjoint_cuts (sides : list (list nat)) : charge :=
  Build_charge (fun v => Some (place sides v)) (fun v => N.b2n (held sides v)) 2.

Definition cut_rows (sides : list (list nat)) : list linear :=
  map (fun l => crosses (side_of l)) sides.

Lemma disjoint_cuts_covers sides u v : disjoint sides = true ->
  2 * spread (cut_rows sides) u v <= price (disjoint_cuts sides) u v.
Proof.
  unfold price, spread, cut_rows, crosses. cbn [disjoint_cuts group load halves].
  induction sides as [|first rest IH]; [easy|]. intros [apart%negb_true_iff L%IH]%andb_prop.
  assert (alone : forall x, side_of first x = true -> held rest x = false).
  { intros x Hx%side_of_spec. apply not_true_is_false. intros H.
    apply not_true_iff_false in apart. apply apart, existsb_exists. eauto. }
  cbn [map sum place held existsb]. fold (held rest u) (held rest v). clear IH apart.
  destruct (side_of first u) eqn:Hu, (side_of first v) eqn:Hv; cbn [Nat.eqb xorb orb one_if];
    rewrite ?(alone u Hu), ?(alone v Hv) in L;
    destruct (_ =? _)%nat, (held rest u), (held rest v); cbn [N.b2n] in *; lia.
Qed.

Definition pairs_at (x : nat) : charge :=
  Build_charge (fun v => Some (Nat.b2n (v =? x)%nat)) (fun v => N.b2n (v =? x)%nat) 2.

Lemma pairs_at_covers n x u v :
  2 * spread (map (pair_row x) (others n [x])) u v <= price (pairs_at x) u v.
Proof.
  replace (price _ u v) with (2 * one_if (xorb (u =? x) (v =? x))%nat)
    by (unfold price; simpl; now destruct (u =? x)%nat, (v =? x)%nat).
  apply Z.mul_le_mono_nonneg_l; [lia|]. unfold spread. rewrite sum_map.
  apply sum_single with (u + v - x)%nat; [apply others_distinct | now destruct (xorb _ _) |].
  intros y [_ other]%in_others. simpl in other. pose proof (pair_row_spec x y u v).
  destruct (Nat.eqb_spec u x), (Nat.eqb_spec v x); simpl; lia.
Qed.

(** The pairs a < b of 0..n-1, in order. *)
Definition all_pairs (n : nat) : list pair :=
  flat_map (fun a => map (fun b => (a, b)) (seq (S a) (n - S a))) (seq 0 n).

Lemma each_pair_is_read_once n u v :
  spread (map (fun p => pair_row (fst p) (snd p)) (all_pairs n)) u v <= apart u v.
Proof.
  assert (A : 0 <= apart u v /\ (u <> v -> apart u v = 1))
    by (unfold apart; now destruct (Nat.eqb_spec u v)).
  unfold spread, all_pairs. rewrite sum_map, sum_flat_map.
  apply sum_single with (Nat.min u v); [apply seq_NoDup | lia |]. intros a _. rewrite sum_map.
  destruct (Nat.eq_dec a (Nat.min u v)).
  - right. split; [assumption|]. apply sum_single with (Nat.max u v); [apply seq_NoDup | lia |].
    intros b Hb%in_seq. pose proof (pair_row_spec a b u v). simpl. lia.
  - left. apply sum_nonpos. intros b Hb%in_seq. pose proof (pair_row_spec a b u v). simpl. lia.
Qed.
