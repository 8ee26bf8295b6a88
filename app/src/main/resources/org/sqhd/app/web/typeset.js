// Labels on a canvas. In markup, $x$ is a variable, ^{..} a superscript and _{..} a subscript.

const UPRIGHT = 'Helvetica, Arial, sans-serif';
const VARIABLE = '"Times New Roman", Times, serif';

function pieces(markup, size) {
  const result = [];
  let variable = false;
  let rise = 0;
  for (const token of markup.split(/(\$|\^\{|_\{|\})/)) {
    if (token === '$') variable = !variable;
    else if (token === '^{') rise = 0.38;
    else if (token === '_{') rise = -0.25;
    else if (token === '}') rise = 0;
    else if (token) {
      const height = size * (rise ? 0.72 : 1);
      const font = variable ? `italic ${1.2 * height}px ${VARIABLE}` : `${height}px ${UPRIGHT}`;
      result.push({ text: token, font, rise: rise * size, gap: variable ? 0.06 * height : 0 });
    }
  }
  return result;
}

/** Writes on a canvas. Markup is a string; a user's words are passed as {plain}, and stay as they are. */
class Pen {
  constructor(context) {
    this.context = context;
  }

  #measured(label, size) {
    const all = typeof label === 'string'
      ? pieces(label, size)
      : [{ text: label.plain, font: `${size}px ${UPRIGHT}`, rise: 0, gap: 0 }];
    return all.map((piece) => {
      this.context.font = piece.font;
      return { ...piece, width: this.context.measureText(piece.text).width + piece.gap };
    });
  }

  width(label, size) {
    return this.#measured(label, size).reduce((sum, piece) => sum + piece.width, 0);
  }

  /** Centred on y. `anchor` is the share of the width that lies before x; `upward` turns the text. */
  write(label, x, y, { size, anchor = 0.5, upward = false, colour = INK }) {
    const { context } = this;
    context.save();
    Object.assign(context, { fillStyle: colour, textAlign: 'left', textBaseline: 'alphabetic' });
    context.translate(x, y);
    context.rotate(upward ? -Math.PI / 2 : 0);
    let left = -anchor * this.width(label, size);
    for (const piece of this.#measured(label, size)) {
      context.font = piece.font;
      context.fillText(piece.text, left, 0.35 * size - piece.rise);
      left += piece.width;
    }
    context.restore();
  }

  /** A straight stroke through points [x, y]. */
  stroke(points, { colour = INK, width = 1, dash = [] }) {
    const { context } = this;
    context.save();
    Object.assign(context, { strokeStyle: colour, lineWidth: width, lineCap: 'butt' });
    context.setLineDash(dash);
    context.beginPath();
    points.forEach(([x, y]) => context.lineTo(x, y));
    context.stroke();
    context.restore();
  }

  fill(colour, x, y, width, height) {
    this.context.save();
    this.context.fillStyle = colour;
    this.context.fillRect(x, y, width, height);
    this.context.restore();
  }
}

const RULER = new Pen(document.createElement('canvas').getContext('2d'));
