package org.sqhd.app.web;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import java.util.Arrays;
import java.util.List;
import org.sqhd.app.equations.EquationSheet;
import org.sqhd.app.equations.Notation;
import org.sqhd.app.equations.Notation.Brackets;
import org.sqhd.app.equations.Notation.Fraction;
import org.sqhd.app.equations.Notation.Infix;
import org.sqhd.app.equations.Notation.Letter;
import org.sqhd.app.equations.Notation.Mark;
import org.sqhd.app.equations.Notation.Numeral;
import org.sqhd.app.equations.Notation.Root;
import org.sqhd.app.equations.Notation.Row;
import org.sqhd.app.equations.Notation.Subscript;
import org.sqhd.app.equations.Notation.Superscript;
import org.sqhd.app.equations.Notation.Tilde;
import org.sqhd.app.equations.Notation.Word;
import org.sqhd.app.equations.Paragraph;

/**
 * An {@link EquationSheet} for equations.js: MathML elements as arrays of a tag and its children.
 */
final class EquationsJson {
  /** A model can have thousands of terms, which a browser lays out slowly and nobody reads. */
  private static final int MOST_TERMS = 3000;

  private int terms;

  private EquationsJson() {}

  static JsonArray of(EquationSheet sheet) {
    EquationsJson writer = new EquationsJson();
    JsonArray blocks = new JsonArray();
    for (EquationSheet.Section section : sheet.sections()) {
      String title = section.title();
      for (Paragraph paragraph : section.paragraphs()) {
        blocks.add(writer.block(title, paragraph));
        title = "";
        if (writer.terms > MOST_TERMS) {
          String rest = "The rest is left out here; sqhd check --equations prints it all.";
          blocks.add(writer.block("", new Paragraph(rest, List.of())));
          return blocks;
        }
      }
    }
    return blocks;
  }

  /** Each equation is a list of pieces, between which its line may break. */
  private JsonObject block(String title, Paragraph paragraph) {
    JsonArray equations = new JsonArray();
    for (Notation equation : paragraph.equations()) {
      terms += equation.pieces().size();
      if (terms <= MOST_TERMS) {
        JsonArray pieces = new JsonArray();
        equation.pieces().forEach(piece -> pieces.add(element(piece)));
        equations.add(pieces);
      }
    }
    JsonObject block = new JsonObject();
    block.addProperty("title", title);
    block.addProperty("text", paragraph.text());
    block.add("equations", equations);
    return block;
  }

  private static JsonArray element(Notation notation) {
    if (notation instanceof Letter letter) {
      return token("mi", String.valueOf(letter.symbol()).replace('ħ', 'ℏ'));
    } else if (notation instanceof Mark mark) {
      return token("mtext", String.valueOf(mark.symbol()).replace('-', '−').replace('*', '∗'));
    } else if (notation instanceof Infix infix) {
      return token("mo", String.valueOf(infix.symbol()).replace('-', '−'));
    } else if (notation instanceof Word word) {
      return token("mtext", word.text());
    } else if (notation instanceof Numeral numeral) {
      return numeral(numeral);
    } else if (notation instanceof Row row) {
      return parent("mrow", row.parts().toArray(Notation[]::new));
    } else if (notation instanceof Brackets brackets) {
      return parent("brackets", brackets.inside());
    } else if (notation instanceof Fraction fraction) {
      return parent("mfrac", fraction.numerator(), fraction.denominator());
    } else if (notation instanceof Root root) {
      return parent("msqrt", root.inside());
    } else if (notation instanceof Subscript subscript) {
      return parent("msub", subscript.base(), subscript.index());
    } else if (notation instanceof Superscript power) {
      return superscript(power.base(), power.index());
    }
    return notation instanceof Tilde tilde
        ? parent("tilde", tilde.base())
        : token("mtext", "\u2009");
  }

  private static JsonArray superscript(Notation base, Notation index) {
    if (base instanceof Superscript marked) {
      return superscript(marked.base(), Notation.row(List.of(marked.index(), index)));
    }
    return base instanceof Subscript indexed
        ? parent("msubsup", indexed.base(), indexed.index(), index)
        : parent("msup", base, index);
  }

  private static JsonArray numeral(Numeral numeral) {
    if (numeral.exponent() == 0) {
      return token("mn", numeral.digits());
    }
    Notation exponent = new Numeral(Integer.toString(numeral.exponent()).replace('-', '−'), 0);
    return parent("msup", new Numeral(numeral.digits() + "×10", 0), exponent);
  }

  private static JsonArray token(String tag, String text) {
    JsonArray element = parent(tag);
    element.add(text);
    return element;
  }

  private static JsonArray parent(String tag, Notation... children) {
    JsonArray element = new JsonArray();
    element.add(tag);
    Arrays.stream(children).map(EquationsJson::element).forEach(element::add);
    return element;
  }
}
