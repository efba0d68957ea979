/** What every stage is built on: hashes, tables, the saved form, and units. */
@NullMarked
package io.mrcmon.core.support;

import org.jspecify.annotations.NullMarked;
