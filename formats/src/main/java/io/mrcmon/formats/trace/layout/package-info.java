/** The layouts of traces. {@link io.mrcmon.formats.trace.layout.Layouts} lists them. */
@NullMarked
package io.mrcmon.formats.trace.layout;

import org.jspecify.annotations.NullMarked;
