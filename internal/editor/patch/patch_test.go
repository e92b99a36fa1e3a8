package patch

import (
	"encoding/json"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/wayfield-sim/wayfield/internal/scenario/examples"
)

func changeOf(do, path, value string) Change {
	c := Change{Do: do, Value: value}
	c.Do, c.Lengths = strings.CutSuffix(do, " m")
	for step := range strings.SplitSeq(path, ".") {
		if len(step) == 1 && step[0] <= '9' {
			c.Path = append(c.Path, int(step[0]-'0'))
		} else {
			c.Path = append(c.Path, step)
		}
	}
	return c
}

func TestOnlyWhatChangesIsWritten(t *testing.T) {
	for _, c := range [][5]string{
		{"doors:\n  - {line: [[1,2], [1, 2.90]]} # é\n", "set m", "doors.0.line", "[[3, 2], [3, 2.9]]", "doors:\n  - {line: [[3,2], [3, 2.90]]} # é\n"},
		{"é: [[90 cm, 3ft]]\n", "set m", "é", "[[1.25, 1.524]]", "é: [[125 cm, 5ft]]\n"},
		{"shape:\n  - [0, 0] # door\n  - [4, 0]\n", "set m", "shape", "[[0, 0], [2, 1], [4, 0]]", "shape:\n  - [0, 0] # door\n  - [2, 1]\n  - [4, 0]\n"},
		{"name: a\n# the end\n", "append", "doors", "{name: \"x: y\"}", "name: a\ndoors:\n  - {name: \"x: y\"}\n# the end\n"},
		{"doors: [] # none\nexits:\n", "append", "doors", "{z: 1}", "doors: # none\n  - {z: 1}\nexits:\n"},
		{"doors:\n- name: a\n  z: 1 # up\n\nexits: []", "append", "doors", "{z: 2}", "doors:\n- name: a\n  z: 1 # up\n- {z: 2}\n\nexits: []"},
		{"doors:\n  # west\n  - {z: 1} # old\nexits: []\n", "delete", "doors.0", "", "doors: []\n  # west\nexits: []\n"},
		{"doors:\n  - name: a\n    z: 1\n", "delete", "doors.0.name", "", "doors:\n  - z: 1\n"},
		{"name: a\n", "set", "settings.smoke.aversion", "2", "name: a\nsettings:\n  smoke: {aversion: 2}\n"},
		{"text: >\n  two\n  lines\nz: 1\n", "set", "text", "one", "text: one\nz: 1\n"},
		{"a: &p {x: 1}\nb: *p\n", "set", "b.x", "2", "a: &p {x: 1}\nb: {x: 2}\n"},
		{"a: &p {x: 1}\nb: *p\n", "set", "a.x", "2", "a: &p {x: 2}\nb: *p\n"},
		{"a: &p {x: [1, 2]}\nb: {<<: *p}\n", "set", "b.x.1", "3", "a: &p {x: [1, 2]}\nb: {<<: *p, x: [1, 3]}\n"},
		{"{\n  \"a\": 1, // one\n  \"b\": \"\\ud83d\\ude00\"\n}", "append", "doors", "{name: x, z: 2, closed: true}",
			"{\n  \"a\": 1, // one\n  \"b\": \"\\ud83d\\ude00\",\n  \"doors\": [{\"name\": \"x\", \"z\": 2, \"closed\": true}]\n}"},
	} {
		if got, err := Apply("plan", c[0], []Change{changeOf(c[1], c[2], c[3])}); got != c[4] {
			t.Errorf("%s %s in\n%s\ngives %v\n%s\nwant\n%s", c[1], c[2], c[0], err, got, c[4])
		}
	}
}

func TestWhatWouldBreakTheFileIsRefused(t *testing.T) {
	const text = "a: [&p {x: 1}]\nb: *p\nc: {<<: *p}\n"
	for _, c := range [][3]string{{"delete", "a.0"}, {"delete", "c.x"}, {"set", "a.5", "1"}, {"set", "b", "{"}, {"set", "b", "&q [*q]"}, {"append", "b.x", "1"}, {"move", "a", "1"}} {
		if got, err := Apply("plan", text, []Change{changeOf(c[0], c[1], c[2])}); err == nil {
			t.Errorf("%v gives\n%s", c, got)
		}
	}
}

const oddForms = `# A comment
--- !!map
name: 'it''s # here'   # and here
empty:
text: |
  # no comment
  [a, b]
plain: over two
  lines
list:
- - 1
  - 2
-
- key: value
  more:
    - [wait: 5, {goto: "a\"b"}, ]
-   {a: 1,   # one
     b: [], c: }
map: !!map
  ünï: {}
  nested:
      deep: ~
last: [1,2]`

func treeOf(t *testing.T, text string) (tree any) {
	t.Helper()
	raw, err := Tree("plan", text)
	if err != nil || json.Unmarshal(raw, &tree) != nil {
		t.Fatalf("%v\n%s", err, text)
	}
	return tree
}

// mutate makes a random change to a tree, and returns it as a Change.
func mutate(r *rand.Rand, tree any, path []any) (any, Change) {
	values := []string{`"x y"`, `["1", "2"]`, `{"k": "v, w"}`, `[{"a": "1"}]`, `""`, `[]`}
	text := values[r.IntN(len(values))]
	var value any
	_ = json.Unmarshal([]byte(text), &value)
	var c Change
	switch n := tree.(type) {
	case map[string]any:
		keys := []string{"new"}
		for key := range n {
			keys = append(keys, key)
		}
		slices.Sort(keys)
		key := keys[r.IntN(len(keys))]
		if _, has := n[key]; has && r.IntN(5) == 0 && len(path)+len(n) > 1 {
			delete(n, key)
			return n, Change{Do: "delete", Path: append(path, key)}
		} else if path == nil || r.IntN(5) > 0 {
			n[key], c = mutate(r, n[key], append(path, key))
			return n, c
		}
	case []any:
		if k := r.IntN(len(n) + 1); k == len(n) {
			return append(n, value), Change{Do: "append", Path: path, Value: text}
		} else if r.IntN(3) == 0 {
			return slices.Delete(n, k, k+1), Change{Do: "delete", Path: append(path, k)}
		} else if r.IntN(5) > 0 {
			n[k], c = mutate(r, n[k], append(path, k))
			return n, c
		}
	}
	return value, Change{Do: "set", Path: path, Value: text}
}

func TestRandomChangesGiveTheTreeThatIsMeant(t *testing.T) {
	texts := []string{oddForms, `{"a": [1, {"b": null}], /* c */ "d": {}}`}
	for _, name := range examples.Names() {
		text, _ := examples.Text(name)
		texts = append(texts, text)
	}
	for seed := range uint64(600) {
		r, text := rand.New(rand.NewPCG(seed, 1)), texts[0]
		if seed%2 == 0 {
			text = texts[int(seed/2)%len(texts)]
		}
		want, changes := treeOf(t, text), make([]Change, 1+r.IntN(5))
		for k := range changes {
			want, changes[k] = mutate(r, want, nil)
		}
		got, err := Apply("plan", text, changes)
		if err != nil || !reflect.DeepEqual(treeOf(t, got), want) {
			t.Fatalf("seed %d: %v\n%+v\nturn\n%s\ninto\n%s", seed, err, changes, text, got)
		}
	}
}

func FuzzApply(f *testing.F) {
	f.Add(oddForms, "set", "list.2.more.0.0.wait", "[1, {a: b}]")
	f.Add(oddForms, "delete", "map.nested.deep", "")
	f.Add(`{"a": [1]}`, "append", "a", "2")
	f.Fuzz(func(t *testing.T, text, do, path, value string) {
		if strings.Contains(text, "*") { // the server has bounded the aliases
			t.Skip()
		}
		if got, err := Apply("plan", text, []Change{changeOf(do, path, value)}); err == nil {
			treeOf(t, got)
		}
	})
}
