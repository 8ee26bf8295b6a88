// Building elements. Strings only ever become text nodes, so a user's words cannot become markup.

const byId = (id) => document.getElementById(id);

function element(tag, properties = {}, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

/** Rebuilds a node's children only when `content` has changed, which spares open menus and selections. */
function refresh(node, content, build) {
  const signature = JSON.stringify(content);
  if (node.signature !== signature) {
    node.signature = signature;
    node.replaceChildren(...build(content));
  }
}
