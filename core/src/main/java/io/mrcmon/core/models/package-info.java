/** Stage 3: the models that follow a volume. Each implements one lifecycle. */
@NullMarked
package io.mrcmon.core.models;

import org.jspecify.annotations.NullMarked;
