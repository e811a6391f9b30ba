package markup

import (
	"fmt"
	"strings"
	"sync"
	"unicode"
)

// LaTeX escapes a line for pdflatex with no package loaded. Letters of other
// scripts than Latin and Greek are kept, and need a package such as xeCJK. A sign
// that plain LaTeX lacks is written as its code point.
func LaTeX(line string) string {
	words := strings.Split(line, " ")
	for i, word := range words {
		switch {
		case word == "" && len(words) > 1:
			words[i] = "{}" // so that the spaces around it do not collapse
		case word == "-":
			words[i] = "$-$"
		case word == "->" && len(words) > 1:
			words[i] = `$\rightarrow$`
		case word == "=>" && len(words) > 1:
			words[i] = `$\Rightarrow$`
		default:
			var b strings.Builder
			for _, r := range word {
				b.WriteString(latexOf(r))
			}
			words[i] = b.String()
		}
	}
	return strings.Join(words, " ")
}

func latexOf(r rune) string {
	if command, ok := latexSigns()[r]; ok {
		return command
	}
	isCJKPunctuation := 0x3000 <= r && r <= 0x303F || 0xFF00 <= r && r <= 0xFFEF
	isScript := unicode.IsLetter(r) && !unicode.In(r, unicode.Greek, unicode.Common, unicode.Latin)
	isAccented := unicode.IsLetter(r) && r <= 0x17F && !strings.ContainsRune("ÐðÞþĄąĐđĘęĦħĮįĸĿŀŉŊŋŦŧŲųſ", r)
	if r < 0x7F || isCJKPunctuation || isScript || isAccented {
		return string(r)
	}
	return fmt.Sprintf(`\texttt{U+%04X}`, r)
}

// Each list is of pairs: a character and what stands for it.
const (
	textSigns = `# \# % \% & \& _ \_ { \{ } \} [ {[} ] {]} ^ \^{} " \texttt{"} - {-} — {---} – {--}
		… \ldots{} § \S{} ¶ \P{} † \dag{} ‡ \ddag{} ‘ {\lq} ’ {\rq} “ {\lq\lq} ” {\rq\rq} £ \pounds{}
		Α A Β B Ε E Ζ Z Η H Ι I Κ K Μ M Ν N Ο O Ρ P Τ T Χ X`
	mathSigns = `\ \backslash $ \$ | | < < > > * * ~ \sim ' ' ′ ' ″ ''
		α \alpha β \beta γ \gamma δ \delta ε \varepsilon ϵ \epsilon ζ \zeta η \eta θ \theta ϑ \vartheta ι \iota
		κ \kappa λ \lambda μ \mu µ \mu ν \nu ξ \xi ο o π \pi ϖ \varpi ρ \rho ϱ \varrho σ \sigma ς \varsigma τ \tau
		υ \upsilon φ \varphi ϕ \phi χ \chi ψ \psi ω \omega
		Γ \Gamma Δ \Delta Θ \Theta Λ \Lambda Ξ \Xi Π \Pi Σ \Sigma Υ \Upsilon Φ \Phi Ψ \Psi Ω \Omega
		→ \rightarrow ← \leftarrow ↔ \leftrightarrow ↑ \uparrow ↓ \downarrow ↦ \mapsto ⟶ \longrightarrow
		⇒ \Rightarrow ⇐ \Leftarrow ⇔ \Leftrightarrow ⇑ \Uparrow ⇓ \Downarrow ⟹ \Longrightarrow ↵ \hookleftarrow
		⊢ \vdash ⊣ \dashv ⊨ \models ⊤ \top ⊥ \bot · \cdot ⋅ \cdot • \bullet ∙ \bullet ∘ \circ ° ^\circ ⋯ \cdots ⋮ \vdots
		× \times ÷ \div ± \pm ∓ \mp − - ∗ * ⋆ \star ⋄ \diamond ⊕ \oplus ⊖ \ominus ⊗ \otimes ⊙ \odot √ \surd
		≤ \leq ≥ \geq ≠ \neq ≡ \equiv ≈ \approx ≅ \cong ∼ \sim ≃ \simeq ≐ \doteq ≪ \ll ≫ \gg ≺ \prec ≻ \succ
		⋖ <\!\!\cdot ⋗ \cdot\!\!> ≔ := ∝ \propto ∣ \mid ∥ \parallel ‖ \| « \ll » \gg
		∈ \in ∉ \notin ∋ \ni ⊂ \subset ⊃ \supset ⊆ \subseteq ⊇ \supseteq ⊑ \sqsubseteq ⊒ \sqsupseteq
		∪ \cup ∩ \cap ⊎ \uplus ⊔ \sqcup ⊓ \sqcap ∖ \setminus ∅ \emptyset ␣ \sqcup
		∧ \wedge ∨ \vee ¬ \neg ∀ \forall ∃ \exists ∞ \infty ∑ \sum ∏ \prod ∫ \int ∂ \partial ∇ \nabla ∆ \Delta
		⟨ \langle ⟩ \rangle ‹ \langle › \rangle ⌊ \lfloor ⌋ \rfloor ⌈ \lceil ⌉ \rceil ◁ \triangleleft ▷ \triangleright
		△ \triangle ♯ \sharp ♭ \flat ♠ \spadesuit ♣ \clubsuit ✓ \surd ✗ \times ℓ \ell ℵ \aleph
		ℕ \mathbf{N} ℤ \mathbf{Z} ℚ \mathbf{Q} ℝ \mathbf{R} ℂ \mathbf{C}
		₀ _0 ₁ _1 ₂ _2 ₃ _3 ₄ _4 ₅ _5 ₆ _6 ₇ _7 ₈ _8 ₉ _9 ᵢ _i ⱼ _j ₖ _k ₘ _m ₙ _n
		⁰ ^0 ¹ ^1 ² ^2 ³ ^3 ⁴ ^4 ⁵ ^5 ⁶ ^6 ⁷ ^7 ⁸ ^8 ⁹ ^9 ⁺ ^+ ⁻ ^- ⁿ ^n ⁱ ^i ᴿ ^R`
)

var latexSigns = sync.OnceValue(func() map[rune]string {
	signs := map[rune]string{'`': "\\`{}", '\u00a0': "~"}
	add := func(pairs, delimiter string) {
		fields := strings.Fields(pairs)
		for i := 0; i < len(fields); i += 2 {
			signs[[]rune(fields[i])[0]] = delimiter + fields[i+1] + delimiter
		}
	}
	add(textSigns, "")
	add(mathSigns, "$")
	return signs
})
