"""usage: lsp.py MGSC

Talks to the language server, in the current folder. In a text, `$` marks the cursor.
"""

import json
import subprocess
import sys
from pathlib import Path

server = subprocess.Popen([sys.argv[1], "lsp"], stdin=subprocess.PIPE, stdout=subprocess.PIPE)
DOCUMENT = {"uri": Path("main.mgs").resolve().as_uri()}


def write(body):
    server.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
    server.stdin.flush()


def read():
    length = int(server.stdout.readline().split(b":")[1])
    server.stdout.readline()
    return json.loads(server.stdout.read(length))


def notify(method, **parameters):
    write(json.dumps({"jsonrpc": "2.0", "method": method, "params": parameters}).encode())


def request(method, **parameters):
    message = {"jsonrpc": "2.0", "id": "n", "method": method, "params": parameters}
    write(json.dumps(message).encode())
    reply = read()
    assert reply["id"] == "n"
    return reply["error"]["code"] if "error" in reply else reply["result"]


def position_of(text):
    lines = text[:text.index("$")].split("\n")
    return {"line": len(lines) - 1, "character": len(lines[-1].encode("utf-16-le")) // 2}


def diagnose(text):
    notify("textDocument/didChange", textDocument=DOCUMENT,
           contentChanges=[{"text": text.replace("$", "")}])
    return read()["params"]["diagnostics"]


def ask(method, text):
    diagnose(text)
    return request("textDocument/" + method, textDocument=DOCUMENT, position=position_of(text))


def expect(actual, expected, text=""):
    assert actual == expected, f"{text}: {actual!r} is not {expected!r}"


def test_bad_messages():
    expect(request("textDocument/hover"), -32002)
    assert request("initialize", capabilities={})["capabilities"]["hoverProvider"]
    for body, code in (b"{", -32700), (b'"\xff"', -32700), (b"7", -32600):
        write(body)
        expect(read()["error"]["code"], code)
    write(b"[" * 10**6)
    expect(read()["error"], {"code": -32700, "message": "the message is nested too deeply"})
    expect(request("no/such"), -32601)
    far = {"line": 10**12, "character": 10**12}
    expect(request("textDocument/hover", textDocument=DOCUMENT), -32602)
    expect(request("textDocument/hover", textDocument=DOCUMENT, position=far), None)
    notify("textDocument/didOpen", textDocument=DOCUMENT | {"text": "", "version": 1})
    expect(read()["params"]["diagnostics"], [])
    expect(request("textDocument/hover", textDocument=DOCUMENT, position=far), None)


def test_diagnostics():
    Path("wrong.mgs").write_text("let a = 1 + true")
    for text, code, severity in [
        ('("😀é", $nope)', "unknown-name", 1),
        ("let a = 1\r\nlet b = $)", "unexpected-token", 1),
        ("let same a = a = a;; $same fst", "function-has-no-order", 1),
        ("trans [ $x => [] ] (grid [[1]])", "length-must-differ", 2),
        ('let b = 1\n$import "wrong.mgs"', "type-mismatch", 1),
        ("$" + " " * 17_000_000, "too-large", 1),
    ]:
        [found] = diagnose(text)
        expect((found["code"], found["severity"], found["range"]["start"]),
               (code, severity, position_of(text)), text)


def test_hover():
    for text, description in {
        "let id x = x;; i$d 1": "id : 'a -> 'a\n// here: int -> int",
        "let f (a, $b) = a ^ b": "b : string",
        "let f x = x$+ 1.": "x : float",
        "$Some 1": "Some : 'a -> 'a option",
        "type p = { speed : float };; fun v -> v.$speed": "speed : float",
        "trans [ x => [1 + $north x self] ]": "north _ self : int",
        "trans [ x => [1 + north x $self] ]": "self : [grid]int",
        "trans [ 0, * as $run => run ; x => [x] ]": "run : [seq]int",
        "$trans [ x => [not x] ]": "- : ['t]bool -> ['t]bool",
        "param $size = 1.5": "size : float",
        "let a = (\nlet $b = 1": "b : int",
        "let a = 1\nlet b = ($a +": "a : int",
        "let a = 1\nlet b = nope + $a": "a : int",
        "let a = 1 (* $a *)": None,
    }.items():
        found = ask("hover", text)
        expect(found and found["contents"]["value"][7:-4], description, text)


def test_definition():
    """`^` marks the definition."""
    for text in [
        "let a = 1 let ^a = 2;; $a",
        "let ^a = 1 let a = $a",
        "let rec f x = $g x and ^g x = f x",
        "type t = A | ^B;; fun v -> match v with A -> 1 | $B -> 2",
        "type ^cell = A let f (c : $cell) = cell",
        "type 'a ^tree = Leaf | Node of 'a $tree",
        "type p = { ^pos : int };; { $pos = 1 }",
        "topology ^ring = lattice [ cw = 1 ] let f (r : [$ring]int) = r",
        "topology ring = lattice [ ^cw = 1 ];; trans [ x => [$cw x self] ]",
        "let f ^width2 = ($width2 *",
    ]:
        target = position_of(text.replace("$", "").replace("^", "$"))
        found = ask("definition", text.replace("^", ""))
        expect(found and found["range"]["start"], target, text)
    expect(ask("definition", "$map"), None)


def test_completion():
    for text, offered, withheld in [
        ("let before = 1\nlet f arg = $ 1\nlet after = 2", "before arg map let", "after f _nth"),
        ("let f a = (let inner = 1 in inner) + 1\nlet rec g b = b$", "f g b", "a inner"),
        ("trans [ one => [one] ; two => [t$] ]", "two north", "one"),
        ("let alpha = 1\nal$", "alpha", ""),
        ("let f arg = trans [ elem => [e$", "arg elem Some", ""),
        ("type p = { pos : int } let f v = v.$", "pos", "map let"),
        ('let a = "m$"', "", "map"),
        ("let a = 1 // m$", "", "map"),
    ]:
        labels = {item["label"] for item in ask("completion", text)["items"]}
        expect(labels & set(f"{offered} {withheld}".split()), set(offered.split()), text)


def test_typing():
    """Every beginning of a program gets an answer to every question."""
    program = ('type t = { a : int } topology l = lattice [ n = 1 ]\n'
               'let f { a } = trans [ x |n> (y / y > a)* as r => r ; x => [n x self] ];; "😀"')
    for length in range(0, len(program), 3):
        text = program[:length] + "$"
        diagnose(text)
        for method in "hover", "definition", "completion":
            answer = request("textDocument/" + method, textDocument=DOCUMENT,
                             position=position_of(text))
            assert not isinstance(answer, int), text


test_bad_messages()
test_diagnostics()
test_hover()
test_definition()
test_completion()
test_typing()
notify("textDocument/didClose", textDocument=DOCUMENT)
expect(read()["params"]["diagnostics"], [])
expect(request("shutdown"), None)
expect(request("textDocument/hover"), -32600)
notify("exit")
expect(server.wait(), 0)
