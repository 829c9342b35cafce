(** Graphs and cuts. A graph is a list of weighted edges, as in the code: parallel edges add up. *)

From Dpgh Require Export Sums.

Definition pair : Type := nat * nat.
Definition edge : Type := nat * nat * Z.
Definition graph := list edge.
Definition side := nat -> bool.

Definition nonnegative (g : graph) := forall u v w, In (u, v, w) g -> 0 <= w.

Definition crosses (S : side) (u v : nat) : Z := one_if (xorb (S u) (S v)).
Definition weight (g : graph) (S : side) : Z := sum (fun '(u, v, w) => w * crosses S u v) g.

Definition side_of (members : list nat) : side := fun v => existsb (Nat.eqb v) members.
Definition meet (S T : side) : side := fun v => S v && T v.
Definition join (S T : side) : side := fun v => S v || T v.
Definition minus (S T : side) : side := fun v => S v && negb (T v).
Definition subset (S T : side) := forall v, S v = true -> T v = true.
Definition same (S T : side) := forall v, S v = T v.

Lemma crosses_itself S v : crosses S v v = 0.
Proof. unfold crosses. now rewrite xorb_nilpotent. Qed.

Lemma side_of_spec members v : side_of members v = true <-> In v members.
Proof.
  unfold side_of. rewrite existsb_exists. split.
  - now intros (x & H & ->%Nat.eqb_eq).
  - exists v. now rewrite Nat.eqb_refl.
Qed.

Lemma weight_same g S T : same S T -> weight g S = weight g T.
Proof. intros H. apply sum_ext. intros [[u v] w] _. unfold crosses. now rewrite !H. Qed.

Lemma weight_complement g S : weight g (fun v => negb (S v)) = weight g S.
Proof. apply sum_ext. intros [[u v] w] _. unfold crosses. now destruct (S u), (S v). Qed.

Theorem submodular g S T :
  nonnegative g -> weight g (meet S T) + weight g (join S T) <= weight g S + weight g T.
Proof.
  intros H. unfold weight. rewrite <- !sum_add. apply sum_le. intros [[u v] w] Hw%H.
  unfold crosses, meet, join. destruct (S u), (S v), (T u), (T v); simpl; lia.
Qed.

Theorem posimodular g S T :
  nonnegative g -> weight g (minus S T) + weight g (minus T S) <= weight g S + weight g T.
Proof.
  intros H. unfold weight. rewrite <- !sum_add. apply sum_le. intros [[u v] w] Hw%H.
  unfold crosses, minus. destruct (S u), (S v), (T u), (T v); simpl; lia.
Qed.

(** [g'] is [g] with the weight of the pair u-v moved by [d], however its edges are listed. *)
Definition differ (g g' : graph) (u v : nat) (d : Z) :=
  forall S, weight g' S = weight g S + d * crosses S u v.

(** Every cut between [s] and [t] weighs at least [k]. *)
Definition connected (g : graph) (k : Z) (s t : nat) :=
  forall S, S s <> S t -> k <= weight g S.

Definition minimum_cut (g : graph) (s t : nat) (S : side) :=
  S s <> S t /\ connected g (weight g S) s t.

Lemma connected_one_way g k s t :
  (forall S, S s = true -> S t = false -> k <= weight g S) -> connected g k s t.
Proof.
  intros H S apart. destruct (S s) eqn:Hs, (S t) eqn:Ht; try congruence; [now apply H|].
  rewrite <- weight_complement. apply H; now rewrite ?Hs, ?Ht.
Qed.

Lemma connected_through g k s x t : connected g k s x -> connected g k x t -> connected g k s t.
Proof. intros A B S apart. destruct (bool_dec (S s) (S x)); [apply B; congruence | auto]. Qed.

Lemma connected_back g k s t : connected g k s t -> connected g k t s.
Proof. intros H S apart. auto. Qed.

Lemma connected_less g k k' s t : connected g k s t -> k' <= k -> connected g k' s t.
Proof. intros H L S apart%H. lia. Qed.
