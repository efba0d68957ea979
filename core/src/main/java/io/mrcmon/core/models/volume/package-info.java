/** Everything that is modelled for one volume, behind one class. */
@NullMarked
package io.mrcmon.core.models.volume;

import org.jspecify.annotations.NullMarked;
