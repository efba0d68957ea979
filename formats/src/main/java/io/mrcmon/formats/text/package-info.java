/** Text for terminals and logs. */
@NullMarked
package io.mrcmon.formats.text;

import org.jspecify.annotations.NullMarked;
