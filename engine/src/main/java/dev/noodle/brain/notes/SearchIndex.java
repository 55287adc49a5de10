package dev.noodle.brain.notes;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.apache.lucene.analysis.TokenStream;
import org.apache.lucene.analysis.tokenattributes.CharTermAttribute;
import org.apache.lucene.analysis.tokenattributes.TermFrequencyAttribute;
import org.apache.lucene.document.Field;
import org.apache.lucene.document.FieldType;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.IndexOptions;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.index.NoMergePolicy;
import org.apache.lucene.index.Term;
import org.apache.lucene.search.BooleanClause;
import org.apache.lucene.search.BooleanQuery;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.TermQuery;
import org.apache.lucene.store.ByteBuffersDirectory;
import org.apache.lucene.store.Directory;

/**
 * A Lucene index in memory for one query. Every word that the query lacks is indexed as one filler word, so the
 * lengths that BM25 needs stay true while the index stays tiny.
 */
final class SearchIndex implements AutoCloseable {
    /** On a JDK newer than itself Lucene warns about vector instructions, which it would not use here anyway. */
    private static final Logger LUCENE_LOG = Logger.getLogger("org.apache.lucene");

    private static final String FIELD = "text";
    private static final String FILLER = " ";
    private static final int TITLE_WEIGHT = 3;

    private final WordStems words;
    private final Set<String> query;
    private final Map<String, Integer> notesByStem = new TreeMap<>();
    private final List<String> paths = new ArrayList<>();
    private final FieldType counts = new FieldType();
    private final Directory directory;
    private final IndexWriter writer;

    SearchIndex(WordStems words, Set<String> query) throws IOException {
        LUCENE_LOG.setLevel(Level.OFF);
        this.words = words;
        this.query = query;
        counts.setIndexOptions(IndexOptions.DOCS_AND_FREQS);
        directory = new ByteBuffersDirectory();
        // Without merges, a document's number stays its place in the list of paths.
        writer = new IndexWriter(
                directory,
                new IndexWriterConfig(words)
                        .setMergePolicy(NoMergePolicy.INSTANCE)
                        .setRAMBufferSizeMB(4));
    }

    void add(String path, String title, String text) throws IOException {
        Map<String, Integer> found = new HashMap<>();
        words.each(title, (stem, at) -> found.merge(query.contains(stem) ? stem : FILLER, TITLE_WEIGHT, Integer::sum));
        words.each(text, (stem, at) -> found.merge(query.contains(stem) ? stem : FILLER, 1, Integer::sum));
        writer.addDocument(List.of(new Field(FIELD, new Counted(found), counts)));
        paths.add(path);
        found.keySet().stream().filter(query::contains).forEach(stem -> notesByStem.merge(stem, 1, Integer::sum));
    }

    /** The best paths first. Of a query with more words than Lucene takes, the rarest count. */
    List<String> best(int limit) throws IOException {
        BooleanQuery.Builder any = new BooleanQuery.Builder();
        notesByStem.entrySet().stream()
                .sorted(Map.Entry.comparingByValue())
                .limit(IndexSearcher.getMaxClauseCount())
                .forEach(stem -> any.add(new TermQuery(new Term(FIELD, stem.getKey())), BooleanClause.Occur.SHOULD));
        try (DirectoryReader reader = DirectoryReader.open(writer)) {
            return Arrays.stream(new IndexSearcher(reader).search(any.build(), limit).scoreDocs)
                    .map(hit -> paths.get(hit.doc))
                    .toList();
        }
    }

    @Override
    public void close() throws IOException {
        try (directory) {
            writer.rollback();
        }
    }

    /** Each word once, with how often it occurs. */
    private static final class Counted extends TokenStream {
        private final CharTermAttribute term = addAttribute(CharTermAttribute.class);
        private final TermFrequencyAttribute frequency = addAttribute(TermFrequencyAttribute.class);
        private final Iterator<Map.Entry<String, Integer>> rest;

        Counted(Map<String, Integer> counts) {
            rest = counts.entrySet().iterator();
        }

        @Override
        public boolean incrementToken() {
            if (!rest.hasNext()) {
                return false;
            }
            clearAttributes();
            Map.Entry<String, Integer> word = rest.next();
            term.append(word.getKey());
            frequency.setTermFrequency(word.getValue());
            return true;
        }
    }
}
