/** What the models of the real caches share: requests, their sampled pieces, and the counts. */
@NullMarked
package io.mrcmon.core.models.real.miniature;

import org.jspecify.annotations.NullMarked;
