/**
 * Stage 3: everything that follows a volume. Start at {@link io.mrcmon.core.models.VolumeModel}.
 * Each class here that ends in Model fits one algorithm from the packages below into one lifecycle.
 */
@NullMarked
package io.mrcmon.core.models;

import org.jspecify.annotations.NullMarked;
