(* The program behind `certify`. This file is trusted: only [Checker.check] leads to status 0. *)

let contents path =
  let channel = if path = "-" then stdin else open_in_bin path and buffer = Buffer.create 65536 in
  (try while true do Buffer.add_channel buffer channel 65536 done with End_of_file -> ());
  Buffer.contents buffer

let verdict path =
  if Sys.file_exists path && Sys.is_directory path then Reader.refuse "it is a folder";
  let c = Reader.certificate (contents path) in
  if Checker.check c then
    let n, m = List.length c.tree_rows + 1, List.length c.graph_rows in
    (0, Printf.sprintf "valid: the tree is a Gomory-Hu tree of the graph (n = %d, m = %d)" n m)
  else (1, "invalid: " ^ Reasons.why c)

let () =
  let path = Sys.argv.(1) in
  let error why =
    let named = if String.starts_with ~prefix:(path ^ ": ") why then "" else path ^ ": " in
    prerr_endline ("error: " ^ named ^ why);
    exit 2 in
  match verdict path with
  | status, words ->
    (try print_endline words with Sys_error _ -> ());
    exit status
  | exception (Reader.Malformed why | Sys_error why) -> error why
  | exception (Out_of_memory | Stack_overflow) -> error "it is too large for the memory or stack"
