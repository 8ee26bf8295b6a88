/**
 * sqhd as a library: describe an {@link org.sqhd.api.Experiment}, run it, and read its {@link
 * org.sqhd.api.Estimates}. This package is the whole public API; all others may change at any time.
 *
 * <p>Start the JVM with {@code --add-modules jdk.incubator.vector} for the fast kernel.
 */
package org.sqhd.api;
