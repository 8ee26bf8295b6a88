// The report's equations, in MathML. Strings only ever become text nodes.

function mathElement(tag, attributes, ...children) {
  const node = document.createElementNS('http://www.w3.org/1998/Math/MathML', tag);
  Object.entries(attributes).forEach(([name, value]) => node.setAttribute(name, value));
  node.append(...children);
  return node;
}

/** A tree in the form of EquationsJson.java. */
function mathOf([tag, ...parts]) {
  const children = parts.map((part) => (typeof part === 'string' ? part : mathOf(part)));
  if (tag === 'brackets') {
    const stretchy = Boolean(children[0].matches('mfrac') || children[0].querySelector('mfrac'));
    return mathElement('mrow', {}, mathElement('mo', { stretchy }, '('), ...children, mathElement('mo', { stretchy }, ')'));
  }
  if (tag === 'tilde') return mathElement('mover', { accent: true }, ...children, mathElement('mo', { stretchy: false }, '˜'));
  const upright = tag === 'mi' && /[ΔΨ∇]/.test(parts[0]);
  return mathElement(tag, tag === 'mo' ? { form: 'infix' } : upright ? { mathvariant: 'normal' } : {}, ...children);
}

function showEquations(blocks) {
  const equation = (pieces) =>
    element('div', { className: 'equation' }, ...pieces.map((piece) => mathElement('math', { displaystyle: true }, mathOf(piece))));
  byId('equations').replaceChildren(element('details', { open: true },
    element('summary', {}, 'Equations'),
    ...blocks.flatMap(({ title, text, equations }) =>
      [...(title ? [element('h2', {}, title)] : []), element('p', {}, text), ...equations.map(equation)])));
}
