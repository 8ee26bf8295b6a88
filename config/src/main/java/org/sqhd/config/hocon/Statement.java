package org.sqhd.config.hocon;

import java.util.List;

/** A key with its value, or the opening of a block. The path is spelled as it was typed. */
public record Statement(List<String> path, int line, Value value) {}
