(** A flow is no larger than any cut. *)

From Dpgh Require Export Cuts.

(** A flow gives each edge an amount, positive from its first end to its second. *)
Definition flow := list (edge * Z).

(** What one unit from [u] to [v] takes out of [x]. *)
Definition leaving (u v x : nat) : Z := one_if (u =? x)%nat - one_if (v =? x)%nat.

Definition outflow (f : flow) (x : nat) : Z := sum (fun '((u, v, _), a) => a * leaving u v x) f.

(** [f] carries [k] from [s] to [t], on the vertices below [n]. *)
Record sends (n : nat) (f : flow) (k : Z) (s t : nat) : Prop := {
  terminals_exist : (s < n /\ t < n)%nat;
  within_capacity : forall u v w a, In ((u, v, w), a) f -> (u < n /\ v < n)%nat /\ Z.abs a <= w;
  conserved : forall x, (x < n)%nat -> outflow f x = k * leaving s t x
}.

Lemma leaving_a_side n (S : side) a u v : (u < n /\ v < n)%nat ->
  sum (fun x => one_if (S x) * (a * leaving u v x)) (seq 0 n) = a * (one_if (S u) - one_if (S v)).
Proof.
  intros [Hu%Nat.ltb_lt Hv%Nat.ltb_lt]. unfold leaving.
  rewrite (sum_ext _ (fun x => one_if (u =? x)%nat * (a * one_if (S x))
                             + one_if (v =? x)%nat * (- a * one_if (S x)))) by (intros; lia).
  rewrite sum_add, !sum_pick, Hu, Hv. cbn [one_if]. lia.
Qed.

Theorem weak_duality n f k s t : sends n f k s t -> connected (map fst f) k s t.
Proof.
  intros [terminals capacity conservation]. apply connected_one_way. intros S inside outside.
  transitivity (sum (fun x => one_if (S x) * outflow f x) (seq 0 n)).
  - erewrite sum_ext by (intros x [_ H]%in_seq; now rewrite conservation).
    rewrite leaving_a_side, inside, outside by assumption. cbn [one_if]. lia.
  - unfold outflow, weight. erewrite sum_ext by (intros; symmetry; apply sum_scale).
    rewrite sum_swap, sum_map. apply sum_le. intros [[[u v] w] a] [ends Ha]%capacity.
    rewrite leaving_a_side by assumption.
    unfold crosses. cbn [fst]. destruct (S u), (S v); cbn [xorb one_if]; lia.
Qed.
