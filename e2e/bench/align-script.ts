/** A narration as people write them, with long and short sentences. */
export const SENTENCES = `Every video begins with a script.
The picture waits for the speaker, and never the other way around.
Let us look at an example.
Here the red circle moves to the left.
That is all.
A binary search halves the list at each step, until one item is left.
Why does this work?
Because the numbers are sorted.
Now we add a second layer of nodes.
Each of them listens to every node in the layer before it.
If the sum is large enough, the signal passes through.
Otherwise, nothing happens.
Imagine a librarian who has to find one book among a million.
She could start at the first shelf and read every title, but that would take weeks.
There is a better way.
Notice how the curve flattens as it approaches the edge of the frame.
We can measure its slope by drawing a small triangle underneath.
So far, so good.
What happens when two threads write to the same place at once?
One of the values is lost, and nobody is told.
A lock prevents this, at the price of some waiting.
The shader runs once for every pixel on the screen.
It knows its own position, the current time, and very little else.
Pause here and try it yourself.
Light from the sun needs about eight minutes to reach us.
On the way it crosses a region that is almost perfectly empty.
Finally, we join both halves and return the result.
This pattern appears again and again in computer graphics.
You will find the source code in the description below.
Thanks for watching, and see you next time.`.split('\n');
