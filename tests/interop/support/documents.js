// Documents to try on Tenure and on graphql-js: each is [text, variables].
import { Lexer, Source, TokenKind } from "graphql";

const searching = (literal) => [`{ projects(filter: {search: ${literal}}) { nodes { name } } }`];
const paging = (first) => ["query($n: Int) { projects(first: $n) { nodes { id } } }", { n: first }];

/** `id` is a project's. */
export function samples(id) {
  const node = (selection) => [`query($id: ID !) { node(id: $id) { ${selection} } }`, { id }];
  const roles = "{ project(id: $id) { profiles(filter: {roles: $r}) { totalCount } } }";
  return [
    [`query($id: ID!, $r: [ ProjectRole! ]) ${roles}`, { id, r: ["PROJECT_ADMIN"] }],
    [`query($id: ID!, $r: [ProjectRole !] = PROJECT_ADMIN) ${roles}`, { id }],
    [`query($id: ID!, $r: [ProjectRole!]) ${roles}`, { id, r: "PROJECT_ADMIN" }],
    [`query($id: ID!, $r: [ProjectRole!]) ${roles}`, { id, r: ["project_admin"] }],
    [`query($id: ID!, $r: [ProjectRole!]) ${roles}`, { id, r: [null] }],
    [`query($id: ID!, $r: [ProjectRole]) ${roles}`, { id }],
    ["query($a:Boolean!){__typename @skip(if:$a)}", { a: true }],
    ["query($a:Boolean!){__typename @skip(if:$a)}", { a: false }],
    ["query($a:Boolean!){__typename @skip(if:$a)}", { a: null }],
    ["query($a:Boolean!){__typename @skip(if:$a)}", { a: "true" }],
    ["query($a:Boolean = true){ a: __typename @include(if:$a) b: __typename }"],
    ["{ a: __typename @skip(if: false) @include(if: false) b: __typename }"],
    ["{ __typename @skip(if: false) @skip(if: true) }"],
    node("...on Project{...{x:name}} ...on User{...{x:email}}"),
    node("id ... on Node { id __typename } ... @include(if: true) { other: id }"),
    node("... on Project { name } ... on Project { name id }"),
    node("... on Viewer { __typename }"),
    node("x: id x: __typename"),
    ["{ viewer { ...A user { id } } } fragment A on Viewer { user { ...B } } fragment B on User { email }"],
    ["{ viewer { ...A } } fragment A on Viewer { ...B } fragment B on Viewer { ...A }"],
    ["{ __typename } fragment Unused on User { id }"],
    ['"Says who" query Who("Or not" $a: Boolean! = false) { ...F @skip(if: $a) } """x""" fragment F on Query { __typename }'],
    ["\ufeff# a comment\r\n,,{ __typename,, }\r# and no line end"],
    ['{ __type(name: "UserFilter") { name kind isOneOf } }'],
    ["query A { __typename } query A { __typename }"],
    ["{ __typename } { __typename }"],
    ["{ __typename } type Extra { id: ID }"],
    ["query($a: Int, $a: Int) { projects(first: $a) { totalCount } }"],
    ["{ a,: __typename ...,{ b: __typename } ...,on,Query { c: __typename } }"],
    ["{ projects(last first: 1) { totalCount } }"],
    ["{ projects(filter: {search}) { totalCount } }"],
    ["query($a: User) { __typename }"],
    ["{ projects(first: 1, first: 2) { totalCount } }"],
    ["{ projects(first: 1) { nodes { id } } projects(first: 2) { nodes { name } } }"],
    ["{ projects(first: 1) { nodes { id } } projects(first: 1) { nodes { name } } }"],
    ['{ projects(filter: {search:"a",search:"b"}) { totalCount } }'],
    ['query($f: ProjectFilter = {search:"a",search:"b"}) { projects(filter: $f) { totalCount } }'],
    ["query($s: String) { projects(filter: {search: $s}) { totalCount } }"],
    ["query($f: ProjectFilter) { projects(filter: $f) { totalCount } }", { f: { serch: "a" } }],
    ...[
      '"\\ud83d\\udd25"',
      '"\\u{1F525}"',
      '"\\u{0001F525}"',
      '"🔥"',
      '"\\ud83d"',
      '"\\udd25\\ud83d"',
      '"\\u{D83D}"',
      '"\\u{110000}"',
      '"\\u{}"',
      '"\\u00e9"',
      '"\\x41"',
      '"\\\\u{1F525}"',
      '"a\\/b"',
      '"""\n    Camp\n  """',
      '"""\\u{1F525}"""',
      '"""a\\"""b"""',
      '"two\nlines"',
      "null",
      "Camp",
      "1",
    ].map(searching),
    ...["1", "01", "1.0", "1e1", "-0", "1a", "0x1", '"1"', "[1]", "2147483648"].map((literal) => [
      `{ projects(first: ${literal}) { nodes { id } } }`,
    ]),
    ...[JSON.rawJSON("1.0"), JSON.rawJSON("1e1"), 1.5, "1", true, [1], null, 2 ** 31].map(paging),
  ];
}

function tokensOf(text) {
  const [lexer, tokens] = [new Lexer(new Source(text)), []];
  for (let token = lexer.advance(); token.kind !== TokenKind.EOF; token = lexer.advance()) {
    tokens.push(text.slice(token.start, token.end));
  }
  return tokens;
}

/** Each document, respaced and with one token dropped, doubled, moved or replaced. The seed is fixed. */
export function variations(documents, each) {
  let state = 2024;
  const below = (limit) => (state = (state * 48271) % 2147483647) % limit;
  const pick = (items) => items[below(items.length)];
  return documents.flatMap(([text, variables]) =>
    Array.from({ length: each }, (_, round) => {
      const tokens = tokensOf(text);
      const at = below(tokens.length);
      const changes = [[], [tokens[at], tokens[at]], [pick(tokens)], [pick(tokens), tokens[at]]];
      if (round > 0) tokens.splice(at, 1, ...pick(changes));
      return [tokens.map((token) => token + pick([" ", ",", "\n", "\t", " #{\n"])).join(""), variables];
    }),
  );
}
