import java.io.File;
import java.util.Set;
import org.semanticweb.HermiT.Configuration;
import org.semanticweb.HermiT.Reasoner;
import org.semanticweb.owlapi.apibinding.OWLManager;
import org.semanticweb.owlapi.model.*;
import org.semanticweb.owlapi.reasoner.TimeOutException;

/**
 * Prints what HermiT entails for each of several ontology files, so that Java starts only once.
 *
 * The arguments are "classes" or "all", the seconds allowed for each reasoning task, and the files.
 * For each file it prints the line "file", and then "inconsistent" or one tab-separated triple a
 * line. The line "no answer" means that HermiT took too long or failed, so the rest is partial.
 */
public class Oracle {
    static final OWLDataFactory F = OWLManager.getOWLDataFactory();
    static final OWLClass FRESH = F.getOWLClass(IRI.create("urn:fresh"));

    public static void main(String[] arguments) throws Exception {
        boolean classesOnly = arguments[0].equals("classes");
        long seconds = Long.parseLong(arguments[1]);
        for (int i = 2; i < arguments.length; i++) {
            OWLOntology ontology = OWLManager.createOWLOntologyManager()
                .loadOntologyFromOntologyDocument(new File(arguments[i]));
            Configuration configuration = new Configuration();
            configuration.individualTaskTimeout = 1000 * seconds;
            System.out.println("file");
            try {
                Reasoner reasoner = new Reasoner(configuration, ontology);
                if (!reasoner.isConsistent()) {
                    System.out.println("inconsistent");
                    continue;
                }
                classes(ontology, reasoner, classesOnly);
                if (!classesOnly) properties(ontology, reasoner);
            } catch (TimeOutException | IllegalArgumentException | NullPointerException
                | IllegalStateException | OutOfMemoryError | StackOverflowError error) {
                System.out.println("no answer");
            }
        }
    }

    static void classes(OWLOntology ontology, Reasoner reasoner, boolean retrieves) {
        Set<OWLClass> classes = new java.util.TreeSet<>(ontology.getClassesInSignature());
        classes.add(F.getOWLThing());
        for (OWLClass sub : classes) {
            if (!reasoner.isSatisfiable(sub)) {
                print(sub, "subClassOf", F.getOWLNothing());
                continue;
            }
            for (OWLClass sup : reasoner.getSuperClasses(sub, false).getFlattened()) print(sub, "subClassOf", sup);
            for (OWLClass sup : reasoner.getEquivalentClasses(sub)) print(sub, "subClassOf", sup);
            // HermiT's retrieval also returns members that a key yields in only one branch of the
            // tableau, and can miss others. So each candidate gets a satisfiability test.
            Set<OWLNamedIndividual> candidates = retrieves
                ? reasoner.getInstances(sub, false).getFlattened() : ontology.getIndividualsInSignature();
            for (OWLNamedIndividual member : candidates)
                if (holds(reasoner, F.getOWLObjectOneOf(member), sub)) print(member, "type", sub);
        }
    }

    /**
     * Prints equalities, property values (of data, only 0 to 3), superproperties, domains and
     * ranges. Each is found by a satisfiability test, since HermiT's own retrieval misses values of transitive properties.
     */
    static void properties(OWLOntology ontology, Reasoner reasoner) {
        Set<OWLNamedIndividual> individuals = ontology.getIndividualsInSignature();
        for (OWLNamedIndividual a : individuals)
            for (OWLNamedIndividual b : individuals) {
                if (holds(reasoner, F.getOWLObjectOneOf(a), F.getOWLObjectOneOf(b))) print(a, "sameAs", b);
                for (OWLObjectProperty p : named(ontology))
                    if (holds(reasoner, F.getOWLObjectOneOf(a), F.getOWLObjectHasValue(p, b))) print(a, "<" + p.getIRI() + ">", b);
            }
        for (OWLNamedIndividual a : individuals)
            for (OWLDataProperty p : ontology.getDataPropertiesInSignature())
                for (int n = 0; n < 4; n++)
                    if (holds(reasoner, F.getOWLObjectOneOf(a), F.getOWLDataHasValue(p, F.getOWLLiteral(n))))
                        System.out.println(a + "\t" + p + "\t\"" + n + "\"^^<http://www.w3.org/2001/XMLSchema#integer>");
        for (OWLObjectProperty p : named(ontology)) {
            OWLClassExpression subjects = F.getOWLObjectSomeValuesFrom(p, F.getOWLThing());
            OWLClassExpression values = F.getOWLObjectSomeValuesFrom(p.getInverseProperty(), F.getOWLThing());
            if (!reasoner.isSatisfiable(subjects)) {
                print(p, "domain", F.getOWLNothing());
                continue;
            }
            for (OWLObjectProperty q : named(ontology))
                if (holds(reasoner, F.getOWLObjectSomeValuesFrom(p, FRESH), F.getOWLObjectSomeValuesFrom(q, FRESH))) print(p, "subPropertyOf", q);
            for (OWLClass c : ontology.getClassesInSignature()) {
                if (holds(reasoner, subjects, c)) print(p, "domain", c);
                if (holds(reasoner, values, c)) print(p, "range", c);
            }
        }
    }

    static Set<OWLObjectProperty> named(OWLOntology ontology) {
        Set<OWLObjectProperty> properties = new java.util.TreeSet<>(ontology.getObjectPropertiesInSignature());
        properties.removeIf(OWLObjectProperty::isBuiltIn);
        return properties;
    }

    static boolean holds(Reasoner reasoner, OWLClassExpression sub, OWLClassExpression sup) {
        return !reasoner.isSatisfiable(F.getOWLObjectIntersectionOf(sub, F.getOWLObjectComplementOf(sup)));
    }

    static void print(OWLEntity subject, String predicate, OWLEntity object) {
        if (!subject.equals(object) && !object.equals(F.getOWLThing()) || predicate.startsWith("<"))
            System.out.println("<" + subject.getIRI() + ">\t" + predicate + "\t<" + object.getIRI() + ">");
    }
}
