(* From the text of a certificate to the record of Certificate.v. This file is trusted. *)

exception Malformed of string

let refuse format = Printf.ksprintf (fun why -> raise (Malformed why)) format

(* JSON *)

type json = Integer of string | Text of string | List of json list | Object of fields | Other
and fields = (string, json) Hashtbl.t

let parse text =
  let size = String.length text in
  let first = if size >= 3 && String.sub text 0 3 = "\xef\xbb\xbf" then 3 else 0 in
  let at = ref first in
  let fail why =
    let line = ref 1 and column = ref 1 in
    for i = first to !at - 1 do
      if text.[i] = '\n' then (incr line; column := 1)
      else if Char.code text.[i] land 0xc0 <> 0x80 then incr column
    done;
    refuse "line %d, column %d: %s" !line !column why in
  let expected what =
    fail ("expected " ^ what ^ if !at < size then "" else ", but the file ends") in
  let sees chars = !at < size && String.contains chars text.[!at] in
  let takes chars = sees chars && (incr at; true) in
  let takes_word word =
    let length = String.length word in
    !at + length <= size && String.sub text !at length = word && (at := !at + length; true) in
  let need chars what = if not (takes chars) then expected what in
  let skip chars = while takes chars do () done in
  let blank () = skip " \t\r\n" in
  let since start = String.sub text start (!at - start) in
  let digit = "0123456789" in
  let digits () = need digit "a digit"; skip digit in
  let number () =
    let start = !at in
    ignore (takes "-");
    if not (takes "0") then digits ();
    let whole = !at in
    if takes "." then digits ();
    if takes "eE" then (ignore (takes "+-"); digits ());
    if !at = whole then Integer (since start) else Other in
  let escape buffer =
    if takes "u" then begin
      for _ = 1 to 4 do need (digit ^ "abcdefABCDEF") "four hexadecimal digits" done;
      let code = int_of_string ("0x" ^ since (!at - 4)) in
      if Uchar.is_valid code then Buffer.add_utf_8_uchar buffer (Uchar.of_int code)
      else Printf.bprintf buffer "\xff%x" code (* half of a pair, which no key of ours has *)
    end else begin
      let letters = "\"\\/bfnrt" in
      need letters "an escape of JSON";
      Buffer.add_char buffer "\"\\/\b\012\n\r\t".[String.index letters text.[!at - 1]]
    end in
  let quoted () =
    let buffer = Buffer.create 16 in
    need "\"" "a key in double quotes";
    while not (takes "\"") do
      if takes "\\" then escape buffer
      else if !at = size || text.[!at] < ' ' then expected "a closing quote"
      else (Buffer.add_char buffer text.[!at]; incr at)
    done;
    Buffer.contents buffer in
  let each_item close read =
    blank ();
    if not (takes close) then begin
      while blank (); read (); blank (); takes "," do () done;
      need close ("a comma or " ^ close)
    end in
  let rec value depth =
    blank ();
    if depth > 1000 then fail "more than 1000 levels of nesting"
    else if takes "[" then begin
      let items = ref [] in
      each_item "]" (fun () -> items := value (depth + 1) :: !items);
      List (List.rev !items)
    end else if takes "{" then begin
      let fields = Hashtbl.create 8 in
      each_item "}" (fun () ->
        let start = !at in
        let key = quoted () in
        if Hashtbl.mem fields key then (at := start; fail (Printf.sprintf "a second key %S" key));
        blank ();
        need ":" "a colon";
        Hashtbl.add fields key (value (depth + 1)));
      Object fields
    end
    else if sees "\"" then Text (quoted ())
    else if sees digit || sees "-" then number ()
    else if List.exists takes_word ["true"; "false"; "null"] then Other
    else expected "a JSON value" in
  if String.contains text '\000' then
    refuse "it has a zero byte, so it is not JSON in UTF-8; it may be UTF-16, or compressed";
  let document = value 0 in
  blank ();
  if !at < size then fail "more text follows the JSON" else document

(* Coq's numbers *)

let rec positive k : Checker.positive =
  if k = 1 then XH else if k mod 2 = 1 then XI (positive (k / 2)) else XO (positive (k / 2))

let small k : Checker.z = if k = 0 then Z0 else Zpos (positive k)

let digits_of where = function
  | Integer digits -> digits
  | _ -> refuse "%s must be an integer, without a point, an exponent or quotes" where

let integer where json =
  let digits = digits_of where json and total = ref Checker.Z0 in
  let append c = Checker.Z.(add (mul (small 10) !total) (small (Char.code c - Char.code '0'))) in
  String.iter (fun c -> if c <> '-' then total := append c) digits;
  if digits.[0] = '-' then Checker.Z.opp !total else !total

let natural where json : Checker.n =
  match int_of_string_opt (digits_of where json) with
  | Some 0 -> N0
  | Some k when k > 0 -> Npos (positive k)
  | _ -> refuse "%s is negative or far too large" where

(* The certificate *)

let list read where = function
  | List items ->
    let add (i, found) item = (i + 1, read (Printf.sprintf "%s[%d]" where i) item :: found) in
    List.rev (snd (List.fold_left add (0, []) items))
  | _ -> refuse "%s must be a list" where

let row where = function
  | List [u; v; w] ->
    ((natural (where ^ "[0]") u, natural (where ^ "[1]") v), integer (where ^ "[2]") w)
  | _ -> refuse "%s must be [u, v, weight]" where

let amount where = function
  | List [position; a] -> (natural (where ^ "[0]") position, integer (where ^ "[1]") a)
  | _ -> refuse "%s must be [position, amount]" where

let certificate text : Checker.certificate =
  let fields = match parse text with Object f -> f | _ -> refuse "it must be a JSON object" in
  let field key read =
    match Hashtbl.find_opt fields key with
    | Some json -> read key json
    | None -> refuse "the key %S is missing" key in
  field "format" (fun _ -> function
    | Text "dpgh.certificate/1" -> ()
    | Text other -> refuse "expected the format \"dpgh.certificate/1\", not %S" other
    | _ -> refuse "expected the format \"dpgh.certificate/1\"");
  let vertex_count = field "n" natural in
  let graph_rows = field "edges" (list row) in
  let tree_rows = field "tree" (list row) in
  { vertex_count; graph_rows; tree_rows; flow_rows = field "flows" (list (list amount)) }
