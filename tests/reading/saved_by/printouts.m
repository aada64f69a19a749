% One game and one claim, in the ways in which Octave prints and saves them. See make.py.
save_header_format_string("# Created by Octave");
U = [-1 -9 0 8; 0 -4.5 -1 5.5; -2 -5 0 3];
p = [0.6 0.3 0.1];
save octave-bare-saved.txt U
save -ascii octave-p-ascii.txt p
file = fopen("octave-bare-printed.txt", "w");
fputs(file, evalc("U"));
fclose(file);
