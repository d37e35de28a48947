// The residents of Thistlewick, a town that does not exist, and what they write about.

export const firstNames = [
  'Juniper',
  'Barnaby',
  'Clover',
  'Osric',
  'Marigold',
  'Tobin',
  'Wren',
  'Fennel',
  'Saffron',
  'Pippin',
  'Isolde',
  'Cosmo',
];
export const lastNames = ['Quillfeather', 'Thimblewick', 'Puddlefoot'];

export interface Topic {
  tag: string;
  bio: string;
  subjects: string[];
  sentences: string[];
}

export const topics: Topic[] = [
  {
    tag: 'baking',
    bio: 'Up before the sun, usually covered in flour.',
    subjects: [
      'a rye sourdough',
      'cardamom buns',
      'the harvest pie',
      'overnight bagels',
      'a three-tier plum cake',
    ],
    sentences: [
      'The dough wanted a colder kitchen and far more time than the recipe allowed.',
      'I weigh everything now, even the water, and the guessing has stopped.',
      'My oven runs hot at the back, so the tray gets a half turn after ten minutes.',
      'The miller on Heron Lane sold me a darker flour, and it made all the difference.',
    ],
  },
  {
    tag: 'gardening',
    bio: 'Keeps the third allotment from the gate, and most of its snails.',
    subjects: [
      'a bed of winter leeks',
      'the rooftop tomatoes',
      'a hedge for hedgehogs',
      'the compost heap',
      'a pond in a barrel',
    ],
    sentences: [
      'The soil here is mostly clay, so I dug in two barrows of leaf mould first.',
      'A late frost took half the seedlings and spared the ones I had forgotten.',
      'Watering deeply twice a week did more good than a sprinkle every evening.',
      'The bees found it within a day, which I take as a good review.',
    ],
  },
  {
    tag: 'cycling',
    bio: 'Will ride any distance for a decent scone.',
    subjects: [
      'the climb up Gannet Hill',
      'a homemade cargo bike',
      'the canal path at night',
      'a week of coastal touring',
      'my first wheel build',
    ],
    sentences: [
      'Wider tyres at a lower pressure turned the cobbles from a trial into a pleasure.',
      'I carried three spare tubes and needed, of course, four.',
      'The trick is to start slower than feels sensible and to eat before you are hungry.',
      'A quarter turn of the spoke key is nearly always enough.',
    ],
  },
  {
    tag: 'programming',
    bio: 'Writes software for the ferry company, and tests for fun.',
    subjects: [
      'the ferry timetable API',
      'a GraphQL schema for the library',
      'one very slow query',
      'the great database migration',
      'a tide clock in TypeScript',
    ],
    sentences: [
      'The page made eighty requests where one would have done.',
      'I read the query plan at last, and the missing index was in plain sight.',
      'Naming the types took longer than writing the code, and was worth more.',
      'The bug was a time zone. It is always a time zone.',
    ],
  },
  {
    tag: 'astronomy',
    bio: 'Mostly awake at night. Ask me about the clouds.',
    subjects: [
      'a cardboard telescope',
      'the August meteors',
      'sketching the moon',
      'a shed observatory',
      'the hunt for a faint comet',
    ],
    sentences: [
      'Eyes need half an hour in the dark, and one glance at a phone undoes it.',
      'The sky cleared at two in the morning, just as I had packed everything away.',
      'Looking slightly to one side of a faint smudge really does bring it out.',
      'Warm socks matter more than a bigger mirror.',
    ],
  },
  {
    tag: 'woodwork',
    bio: 'Measures twice, cuts once, then goes out for more timber.',
    subjects: [
      'a three-legged stool',
      'dovetails by hand',
      'the bandstand bench',
      'a rowing boat in the attic',
      'a bookcase for a crooked wall',
    ],
    sentences: [
      'The oak came from a tree that fell across the green two winters ago.',
      'Ten minutes of sharpening saved me an hour of sanding.',
      'I tried every joint dry before the glue came anywhere near it.',
      'Nothing in this house is square, so I stopped trusting the ruler and scribed it.',
    ],
  },
  {
    tag: 'music',
    bio: 'Second accordion in the town band, out of two.',
    subjects: [
      'a secondhand accordion',
      'the lighthouse choir',
      'recording in the kitchen',
      'a waltz for the regatta',
      'the old chapel organ',
    ],
    sentences: [
      'Twenty slow minutes a day did what a frantic Sunday never could.',
      'The metronome and I are no longer on speaking terms, but it was right.',
      'A duvet over the door took the echo out of the room.',
      'We lost our place in the second verse and found it together in the third.',
    ],
  },
  {
    tag: 'walking',
    bio: 'Owns eleven maps and is lost most weekends.',
    subjects: [
      'the marsh boardwalk',
      'a night on Owl Ridge',
      'mapping the town alleys',
      'the long way to Nettlecombe Sands',
      'a winter river walk',
    ],
    sentences: [
      'The footpath on the map has been a duck pond for some years.',
      'I set out at dawn with a flask and far too many sandwiches.',
      'Fog came in at the top, and the compass earned its place in my pocket.',
      'The last bus leaves at six, a fact that I learned at ten past.',
    ],
  },
];

/** `$` stands for the subject. */
export const angles = [
  {
    tag: 'beginners',
    title: 'Getting started with $',
    opening: 'I knew nothing about $ a month ago, so here is what I wish I had been told.',
  },
  {
    tag: 'lessons',
    title: 'What I learned from $',
    opening: 'I have spent a whole season on $, and most of my plans did not survive it.',
  },
  {
    tag: 'diary',
    title: 'Notes on $',
    opening: 'Several neighbours have asked about $, so I am writing it down while I remember.',
  },
];

export const closings = [
  'I will report back in the spring.',
  'If you have tried it another way, tell me below.',
  'Would I do it again? I have already started.',
  'Come and see for yourself on market day.',
];

export const remarks = [
  'I have been putting off $ for a year. This is the push that I needed.',
  'How long did it take, from start to finish?',
  'Thank you for including the part that went wrong.',
  'My aunt swore by the opposite method, and now I have doubts.',
  'Would you give a talk on $ at the town hall?',
  'I tried this last weekend and it went just as you describe.',
  'What would you do differently next time?',
  'The best thing that I have read about $ so far.',
];

export const replies = [
  'I was wondering the same.',
  'Good point. Let us talk it over on market day.',
  'That deserves a post of its own.',
  'It was different for me, but then it rained all week.',
  'Seconded, and I will bring the biscuits.',
];
