(** The four reshapings of the kernel, and where each takes a change to one pair. *)

From Dpgh Require Export Cuts.

(** Whatever is linear in the weights: a cut's weight, a pair's, or any sum of their multiples. *)
Definition linear := nat -> nat -> Z.
Definition read (g : graph) (f : linear) : Z := sum (fun '(u, v, w) => w * f u v) g.
Definition over (places : list pair) (f : linear) : Z := sum (fun '(u, v) => f u v) places.

(** It reads the weight of the pair a-b. *)
Definition pair_row (a b : nat) : linear :=
  fun u v => one_if ((u =? a) && (v =? b) || (u =? b) && (v =? a))%nat.

Lemma pair_row_spec a b u v :
  pair_row a b u v = 0 \/ pair_row a b u v = 1 /\ (u = a /\ v = b \/ u = b /\ v = a).
Proof.
  unfold pair_row.
  destruct (Nat.eqb_spec u a), (Nat.eqb_spec v b), (Nat.eqb_spec u b), (Nat.eqb_spec v a); auto.
Qed.

(** [g'] is [g] with [d] more weight on each of [places]. For an input, that is one pair. *)
Definition moved (g g' : graph) (places : list pair) (d : Z) :=
  forall f, read g' f = read g f + d * over places f.

Lemma over_le places f h : (forall u v, f u v <= h u v) -> over places f <= over places h.
Proof. intros H. apply sum_le. now intros [] _. Qed.

Lemma over_scale places k f : over places (fun u v => k * f u v) = k * over places f.
Proof. unfold over. rewrite <- sum_scale. apply sum_ext. now intros [] _. Qed.

Lemma moved_by_one_weight before after u v w d :
  moved (before ++ (u, v, w) :: after) (before ++ (u, v, w + d) :: after) [(u, v)] d.
Proof. intros f. unfold read, over. rewrite !sum_app. simpl. lia. Qed.

Lemma moved_by_a_new_edge g u v d : moved g ((u, v, d) :: g) [(u, v)] d.
Proof. intros f. unfold read, over. simpl. lia. Qed.

Lemma moved_weight g g' places d S :
  moved g g' places d -> weight g' S = weight g S + d * over places (crosses S).
Proof. intros H. exact (H (crosses S)). Qed.

Inductive reshaping :=
| Contract (label : nat -> nat)
| PlusEdges (edges : list (pair * N))
| Split (region : nat -> nat) (sink : nat)
| WithoutPairsAt (x : nat).

Definition carry (r : reshaping) '((u, v) : pair) : list pair :=
  match r with
  | Contract label => if (label u =? label v)%nat then [] else [(label u, label v)]
  | PlusEdges _ => [(u, v)]
  | Split region sink => if (region u =? region v)%nat then [(u, v)] else [(u, sink); (v, sink)]
  | WithoutPairsAt x => if (u =? x)%nat || (v =? x)%nat then [] else [(u, v)]
  end.

Definition reshape (g : graph) (r : reshaping) : graph :=
  flat_map (fun '(p, w) => map (fun place => (place, w)) (carry r p)) g
  ++ match r with PlusEdges edges => map (fun '(p, w) => (p, Z.of_N w)) edges | _ => [] end.

Definition follow (places : list pair) (r : reshaping) : list pair := flat_map (carry r) places.

Lemma read_carried r g f :
  read (flat_map (fun '(p, w) => map (fun place => (place, w)) (carry r p)) g) f
  = read g (fun u v => over (carry r (u, v)) f).
Proof.
  unfold read, over. rewrite sum_flat_map. apply sum_ext. intros [[u v] w] _.
  rewrite sum_map, <- sum_scale. apply sum_ext. now intros [] _.
Qed.

Lemma reshape_nonnegative g r : nonnegative g -> nonnegative (reshape g r).
Proof.
  intros H u v w [([[a b] x] & Hx%H & (p & [= _ <-] & _)%in_map_iff)%in_flat_map | new]%in_app_or;
    [assumption|].
  destruct r; try easy. apply in_map_iff in new as ([p x] & [= _ <-] & _). lia.
Qed.

Lemma read_app g h f : read (g ++ h) f = read g f + read h f.
Proof. apply sum_app. Qed.

Lemma reshaping_carries_the_change steps : forall g g' places d, moved g g' places d ->
  moved (fold_left reshape steps g) (fold_left reshape steps g') (fold_left follow steps places) d.
Proof.
  induction steps as [|r steps IH]; intros g g' places d H; [assumption|].
  apply IH. intros f. unfold reshape. rewrite !read_app, !read_carried, H.
  enough (over (follow places r) f = over places (fun u v => over (carry r (u, v)) f)) by nia.
  unfold over, follow. rewrite sum_flat_map. apply sum_ext. now intros [] _.
Qed.

(** Contraction is what it should be: a cut of the result is the cut of the vertices in it. *)
Lemma contraction_keeps_cuts g label S :
  weight (reshape g (Contract label)) S = weight g (fun v => S (label v)).
Proof.
  change (read (reshape g (Contract label)) (crosses S) = weight g (fun v => S (label v))).
  unfold reshape. rewrite app_nil_r, read_carried. apply sum_ext. intros [[u v] w] _.
  unfold over, crosses. simpl.
  destruct (Nat.eqb_spec (label u) (label v)) as [-> |]; rewrite ?xorb_nilpotent; simpl; lia.
Qed.

Lemma plus_edges_weight g edges S : weight (reshape g (PlusEdges edges)) S
  = weight g S + sum (fun '(u, v, w) => Z.of_N w * crosses S u v) edges.
Proof.
  change (weight ?h S) with (read h (crosses S)).
  unfold reshape. rewrite read_app, read_carried. f_equal.
  - apply sum_ext. intros [[u v] w] _. unfold over. simpl. lia.
  - unfold read. rewrite sum_map. apply sum_ext. now intros [[u v] w] _.
Qed.
