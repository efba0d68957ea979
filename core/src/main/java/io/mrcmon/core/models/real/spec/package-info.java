/** How users name real caches, their settings and their devices. */
@NullMarked
package io.mrcmon.core.models.real.spec;

import org.jspecify.annotations.NullMarked;
