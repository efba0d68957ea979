/** Open CAS, as release 26.03 of its engine behaves with one queue and one I/O class. */
@NullMarked
package io.mrcmon.core.models.real.opencas;

import org.jspecify.annotations.NullMarked;
