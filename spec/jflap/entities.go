package jflap

import (
	"html"
	"iter"
	"strings"

	"example.com/workbench/internal/limit"
	"example.com/workbench/spec"
	"example.com/workbench/spec/internal/foreign"
)

// entitiesOf returns the entities that a <!DOCTYPE> declares. A few lines of
// them can stand for gigabytes, so they count towards the size limit as what
// they expand to, both where they are declared and in the body that uses them.
func entitiesOf(doctype, body string, log *foreign.Log, at spec.Position) map[string]string {
	_, declarations, found := strings.Cut(doctype, "<!ENTITY")
	if !found {
		return nil
	}
	if strings.Contains(body, "<!ENTITY") {
		log.Fault(at, "", "the file is not well-formed XML: entities are declared in more than one place")
		return nil
	}
	entities := map[string]string{}
	room := limit.SpecBytes - len(log.Source.Text)
	fits := func(text string) bool {
		for _, name := range references(text) {
			if room -= len(entities[name]); room < 0 {
				log.Exceed(at, "the XML entities expand to more than %d MB, the limit for a spec file", limit.SpecBytes>>20)
				return false
			}
		}
		return true
	}
	for declaration := range strings.SplitSeq(declarations, "<!ENTITY") {
		name, value, ok := splitDeclaration(declaration)
		if !ok {
			log.Fault(at, "write its text in its place", "only XML entities that stand for plain text are read, and not %s", foreign.Quote(name))
			return nil
		}
		if !fits(value) {
			return nil
		}
		var expanded strings.Builder
		for plain, inner := range references(value) {
			text, known := entities[inner]
			if reference := "&" + inner + ";"; !known && inner != "" {
				if text = html.UnescapeString(reference); text == reference {
					log.Fault(at, "", "the XML entity %s uses %s, which is not declared before it", foreign.Quote(name), foreign.Quote(inner))
				}
			}
			expanded.WriteString(plain + text)
		}
		if _, known := entities[name]; !known {
			entities[name] = expanded.String()
		}
	}
	if !fits(body) {
		return nil
	}
	return entities
}

// splitDeclaration reads name "value", unless the entity is another file, or markup.
func splitDeclaration(declaration string) (name, value string, ok bool) {
	quote := strings.IndexAny(declaration, `"'`)
	name = strings.TrimSpace(declaration[:max(quote, 0)])
	if name == "" || strings.ContainsAny(name, " \t\n&;") {
		return name, "", false
	}
	value, _, ok = strings.Cut(declaration[quote+1:], declaration[quote:quote+1])
	return name, value, ok && !strings.Contains(value, "<")
}

// references yields each &name; of a text with the plain text before it, and last the rest with no name.
func references(text string) iter.Seq2[string, string] {
	return func(yield func(plain, name string) bool) {
		for {
			end := strings.IndexByte(text, ';')
			if end < 0 {
				yield(text, "")
				return
			}
			plain, name := text[:end+1], ""
			if start := strings.LastIndexByte(plain, '&'); start >= 0 {
				plain, name = text[:start], text[start+1:end]
			}
			if !yield(plain, name) {
				return
			}
			text = text[end+1:]
		}
	}
}
