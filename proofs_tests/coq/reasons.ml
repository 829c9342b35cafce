(* Words for a certificate that has failed. They have no say in the verdict. *)

open Checker

exception Found of string

let found format = Printf.ksprintf (fun why -> raise (Found why)) format
let rec of_positive = function XH -> 1 | XO p -> 2 * of_positive p | XI p -> 2 * of_positive p + 1
let to_int = function N0 -> 0 | Npos p -> of_positive p

let decimal z =
  let rec digits z after =
    let rest, last = Z.div_eucl z (Reader.small 10) in
    let text = string_of_int (to_int (Z.to_N last)) ^ after in
    if rest = Z0 then text else digits rest text in
  (if Z.abs z = z then "" else "-") ^ digits (Z.abs z) ""

let check_rows c key =
  List.iteri (fun i (((u, v), _) as row) ->
    let last = max (to_int u) (to_int v) in
    if last >= to_int c.vertex_count then found "%s[%d]: vertex %d is not below n" key i last;
    if not (row_fits c.vertex_count row) then found "%s[%d]: the weight is negative" key i)

let check_edge c search i (((u, v), value) as edge) listed =
  let name = Printf.sprintf "tree[%d], the edge %d-%d" i (to_int u) (to_int v) in
  let weight = cut_weight c (below search edge) and flow = as_flow c listed in
  let m = List.length c.graph_rows in
  if weight <> value then
    found "%s: its side weighs %s, not %s" name (decimal weight) (decimal value);
  listed |> List.iter (fun (k, _) ->
    if to_int k >= m then found "%s: its flow uses edges[%d], which is not there" name (to_int k));
  flow |> List.iteri (fun k (((_, weight), amount) as load) ->
    if not (fits_its_edge load) then
      found "%s: its flow of %s exceeds the weight of edges[%d], which is %s"
        name (decimal amount) k (decimal weight));
  let sent = List.fold_left send blank flow and due = send blank (edge, value) in
  vertices c.vertex_count |> List.iter (fun x ->
    let actual, wanted = get Z0 sent x, get Z0 due x in
    if actual <> wanted then
      found "%s: its flow takes %s out of vertex %d, not %s"
        name (decimal actual) (to_int x) (decimal wanted))

let why c =
  let n = to_int c.vertex_count and size = List.length c.tree_rows in
  let flows = Array.of_list c.flow_rows in
  try
    if n = 0 then found "there must be at least one vertex";
    if size <> n - 1 then found "a tree on %d vertices has %d edges, not %d" n (n - 1) size;
    check_rows c "edges" c.graph_rows;
    check_rows c "tree" c.tree_rows;
    let search = explore c in
    vertices c.vertex_count |> List.iter (fun x ->
      if place search x = N0 then
        found "the tree has a cycle, and so does not join vertex %d to vertex 0" (to_int x));
    if Array.length flows <> size then
      found "the tree's %d edges need one flow each, but there are %d" size (Array.length flows);
    List.iteri (fun i edge -> check_edge c search i edge flows.(i)) c.tree_rows;
    "the checker refuses it"
  with Found why -> why
