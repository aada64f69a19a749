% One game and one claim, in the ways in which Octave prints and saves them. See make.py.
save_header_format_string("# Created by Octave");
U = [-1 -9 0 8; 0 -4.5 -1 5.5; -2 -5 0 3];
x = 0.5;
p = [0.6 0.3 0.1];
column = p';
save octave-bare-saved.txt U
save octave-p-saved.txt p
save octave-p-saved-column.txt column
save -ascii octave-p-ascii.txt p
save octave-claim-saved.txt x p
for pair = {"bare-printed", "U"; "claim-printed", "x, p"}'
  file = fopen(["octave-" pair{1} ".txt"], "w");
  fputs(file, evalc(pair{2}));
  fclose(file);
end
