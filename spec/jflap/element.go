package jflap

import (
	"encoding/xml"
	"errors"
	"io"
	"strings"

	"example.com/workbench/internal/limit"
	"example.com/workbench/spec"
	"example.com/workbench/spec/internal/foreign"
)

// An element is a node of the XML tree, with the attributes that JFLAP uses.
type element struct {
	tag            string
	id, name, kind string
	text           []byte
	at, textAt     spec.Position
	children       []*element
}

// child returns the last child with a tag, which is the one that counts for JFLAP, or nil.
func (e *element) child(tag string) *element {
	for i := len(e.children) - 1; i >= 0; i-- {
		if e.children[i].tag == tag {
			return e.children[i]
		}
	}
	return nil
}

// field returns the text of a child, untrimmed, and its place. One that is missing is empty.
func (e *element) field(tag string) (string, spec.Position) {
	if child := e.child(tag); child != nil {
		return string(child.text), child.textAt
	}
	return "", e.at
}

// meaningful lists the tags worth keeping, which leaves out coordinates and notes.
const meaningful = " structure type automaton state initial final name output transition from to read pop push transout production left right expression "

// parseXML returns the root element. What is wrong with the XML goes to log.
func parseXML(log *foreign.Log) *element {
	text := log.Source.Text
	cursor := foreign.Cursor{Text: text}
	decoder := xml.NewDecoder(strings.NewReader(text))
	decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	open := []*element{{}}
	for !log.Failed() {
		at := cursor.At(int(decoder.InputOffset()))
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			break
		}
		parent := open[len(open)-1]
		switch token := token.(type) {
		case nil:
			reportXML(log, err, cursor.At(max(int(decoder.InputOffset())-1, 0)))
		case xml.StartElement:
			e := newElement(token, at, cursor.At(int(decoder.InputOffset())))
			if len(open) == 1 || strings.Contains(meaningful, " "+e.tag+" ") {
				parent.children = append(parent.children, e)
			}
			if open = append(open, e); len(open) > limit.Nesting {
				log.Fault(at, "", "this is not a JFLAP file: its elements nest more than %d deep", limit.Nesting)
			}
		case xml.EndElement:
			open = open[:len(open)-1]
		case xml.CharData:
			if len(parent.children) == 0 {
				parent.text = append(parent.text, token...)
			}
		case xml.Directive:
			if entities := entitiesOf(string(token), text[decoder.InputOffset():], log, at); entities != nil {
				decoder.Entity = entities
			}
		}
	}
	if len(open[0].children) == 0 {
		if !log.Failed() {
			log.Fault(spec.Position{}, "", "this is not a JFLAP file: it has no XML elements")
		}
		return nil
	}
	return open[0].children[0]
}

func newElement(start xml.StartElement, at, textAt spec.Position) *element {
	e := &element{tag: start.Name.Local, at: at, textAt: textAt}
	for _, attribute := range start.Attr {
		switch attribute.Name.Local {
		case "id":
			e.id = attribute.Value
		case "name":
			e.name = attribute.Value
		case "type":
			e.kind = attribute.Value
		}
	}
	return e
}

func reportXML(log *foreign.Log, err error, at spec.Position) {
	cause := strings.TrimPrefix(err.Error(), "xml: ")
	if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
		cause = syntax.Msg
	}
	hint := "in a label, write < as &lt; and & as &amp;"
	switch {
	case strings.Contains(cause, "EOF"):
		cause, hint = "it ends too soon", "save it again from JFLAP"
	case strings.Contains(cause, "closed by"):
		hint = "save it again from JFLAP"
	}
	log.Fault(at, hint, "the file is not well-formed XML: %.200s", cause)
}
