/**
 * Tables and CSV for the terminal, with names escaped so that they cannot act as control codes or
 * formulas.
 */
@NullMarked
package io.mrcmon.cli.output;

import org.jspecify.annotations.NullMarked;
